import { describe, expect, it } from 'vitest';
import {
  evaluate,
  location,
  locationAttribute,
  matrix,
  model,
  optimise,
  sequence,
  single,
  taskAttribute,
  transitSet,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { Rounding, Unit } from '../support/wire-values.js';

describe('attributes for one vehicle', () => {
  const vehicles = [vehicle('v'), vehicle('w')];
  const spans = async (subject: any) => [
    (await solve(evaluate(subject, [sequence('v', 'a')]))).span('a'),
    (await solve(evaluate(subject, [sequence('w', 'a')]))).span('a'),
  ];

  it.each([
    { name: 'a quantity, keeping the windows', own: { quantity: 9 }, span: [20, 29] },
    { name: 'a quantity of zero', own: { quantity: 0 }, span: [20, 20] },
    { name: 'windows, keeping the quantity', own: { windows: [[40, 50]] }, span: [40, 43] },
  ])("replace a task's with $name", async ({ own, span }) => {
    const attributes = [taskAttribute('time', { ...own, vehicleIds: ['w'] })];
    const jobs = [single('a', 'A', { time: 3, windows: [[20, 30]], attributes })];
    expect(await spans(model({ jobs, vehicles }))).toEqual([[20, 23], span]);
  });

  it('lose to a later one for all vehicles', async () => {
    const attributes = [
      taskAttribute('time', { quantity: 9, vehicleIds: ['w'] }),
      taskAttribute('time', { quantity: 1 }),
    ];
    expect(await spans(model({ jobs: [single('a', 'A', { attributes })], vehicles }))).toEqual([
      [10, 11],
      [10, 11],
    ]);
  });

  it("replace a location's in the same way", async () => {
    const attributes = [
      locationAttribute('time', { quantity: 2, arrival: [[15, 99]] }),
      locationAttribute('time', { quantity: 6, vehicleId: 'w' }),
    ];
    const locations = [location('D'), location('A', { attributes }), location('B')];
    expect(await spans(model({ jobs: [single('a', 'A')], vehicles, locations }))).toEqual([
      [15, 17],
      [15, 21],
    ]);
  });

  it('steer Optimise to the vehicle that does the work cheaply', async () => {
    const jobs = [
      single('a', 'A', { time: 30, attributes: [taskAttribute('time', { quantity: 5, vehicleIds: ['w'] })] }),
    ];
    const plan = await solve(optimise(model({ jobs, vehicles, costs: { time: { taskCostCoef: 1 } } })));
    expect([plan.tours, plan.objective]).toEqual([{ w: 'a' }, 125]);
  });
});

describe('layers of a class', () => {
  const jobs = [single('a', 'A', { time: 4 })];

  it('are each scaled by their own coefficient', async () => {
    const layers = [{ dimensionId: 'time', transitGeneratorId: 'uphill', transitCoef: 3 }];
    const generators = [transitSet('uphill', { 'D>A': 7 })];
    const plan = await solve(
      evaluate(model({ jobs, generators, travel: { time: { transitCoef: 0.5 }, layers } }), 'a'),
    );
    expect([plan.span('a'), plan.shift()]).toEqual([
      [21, 25],
      [0, 30],
    ]);
  });

  it('without a generator change no leg, but the last task coefficient holds', async () => {
    const layers = [{ dimensionId: 'time', transitCoef: 9, taskCoef: 0 }, { dimensionId: 'time' }];
    const plan = await solve(evaluate(model({ jobs, travel: { time: { taskCoef: 2 }, layers } }), 'a'));
    expect(plan.span('a')).toEqual([10, 10]);
  });

  it('of costs replace only the coefficients that they state', async () => {
    const layers = [{ dimensionId: 'time', taskCostCoef: 0 }];
    const costs = { time: { transitCostCoef: 2, taskCostCoef: 5 }, layers };
    expect((await solve(evaluate(model({ jobs, costs }), 'a'))).objective).toBe(120 + 40);
  });

  it('may put a load on the legs that they hold', async () => {
    const generators = [transitSet('rain', { 'D>A': 2 })];
    const plan = await solve(
      evaluate(model({ jobs, generators, travel: { load: { transitGeneratorId: 'rain' } } }), 'a'),
    );
    expect(plan.span('Shift-end:v', 'load')).toEqual([2, 2]);
  });
});

describe('generators', () => {
  const jobs = [single('a', 'A')];
  const outward = async (fields: object) => {
    const plan = await solve(evaluate(model({ jobs, ...fields }), 'a'));
    return [plan.legTo('a').endValue, plan.legTo('a', 'distance').endValue];
  };

  it('keep the last value of a repeated pair', async () => {
    expect(await outward({ legs: { 'D-A': 10, 'D>A': 12 } })).toEqual([12, 12]);
  });

  it('read a matrix row by row, in its own order of locations', async () => {
    const transitGenerators = [matrix('legs', ['A', 'B', 'D'], (from, to) => 10 * from + to + 1)];
    expect(await outward({ transitGenerators })).toEqual([21, 21]);
  });

  it.each([
    { rounding: Rounding.none, length: 2.5 },
    { rounding: Rounding.nearest, length: 3 },
    { rounding: Rounding.down, length: 2 },
    { rounding: Rounding.up, length: 3 },
  ])('round a straight line of 2.5 to $length', async ({ rounding, length }) => {
    const locations = [location('D', { point: { x: 1, y: 1 } }), location('A', { point: { x: 2.5, y: 3 } })];
    expect(await outward({ locations, transitGenerators: [{ id: 'legs', planar: { rounding } }] })).toEqual([
      length,
      length,
    ]);
  });

  it("estimate roads from the great circle, in the dimension's unit, with a warning", async () => {
    // A degree along the equator is 111.195 km. By road that is 144.553 km, which is 89.821 miles and 4.818 hours.
    const subject = (distanceGenerator: string) =>
      model({
        jobs,
        locations: ['D', 'A'].map((id, longitude) =>
          location(id, { geocode: { longitude: longitude + 10, latitude: 0 } }),
        ),
        time: { measurementUnit: Unit.hours },
        distance: { measurementUnit: Unit.miles },
        transitGenerators: [],
        travel: {
          time: { transitGeneratorId: 'roadnetwork_time' },
          distance: { transitGeneratorId: distanceGenerator },
        },
      });
    const byRoad = await solve(evaluate(subject('roadnetwork_distance'), 'a'));
    const byAir = await solve(evaluate(subject('haversine_distance'), 'a'));
    expect(byRoad.legTo('a').endValue).toBeCloseTo(4.818, 3);
    expect(byRoad.legTo('a', 'distance').endValue).toBeCloseTo(89.821, 3);
    expect(byAir.legTo('a', 'distance').endValue).toBeCloseTo(69.093, 3);
    expect(byRoad.response.warnings.join()).toMatch(/great.circle|straight/i);
  });

  it('forbid a leg with infinity, which Evaluate counts as nothing', async () => {
    const plan = await solve(evaluate(model({ jobs, legs: { 'D>A': Infinity, 'A>D': 10 } }), 'a'));
    expect([plan.shift(), plan.objective]).toEqual([[0, 10], 110]);
    expect(plan.reasons).toMatchObject(['time', 'distance'].map((dimId) => ({ taskId: 'a', key: 'no-road', dimId })));
  });
});

describe('sequences', () => {
  const subject = model({ jobs: [single('a', 'A'), single('b', 'B')], taskSequence: [sequence('v', 'b')] });

  it("come from the model, unless the request's own replace them", async () => {
    expect((await solve(evaluate(subject, []))).tours).toEqual({ v: 'b' });
    expect((await solve(evaluate(subject, 'a'))).tours).toEqual({ v: 'a' });
  });

  it('are not needed to price leaving everything undone', async () => {
    const plan = await solve(evaluate({ ...subject, taskSequence: [] }, []));
    expect([plan.objective, plan.faults]).toEqual([2000, []]);
  });
});
