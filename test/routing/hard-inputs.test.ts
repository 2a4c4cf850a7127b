import { describe, expect, it } from 'vitest';
import { solveRequestSchema } from '../../src/schema/routing.js';
import {
  costClass,
  evaluate,
  location,
  matrix,
  model,
  optimise,
  pair,
  reoptimise,
  sequence,
  single,
  transitRule,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { Outcome } from '../support/outcome.js';
import { Random } from '../support/random.js';
import { stream, validate } from '../support/solve.js';
import { at, numbered, street, town } from '../support/town.js';
import { StopReason, Unit } from '../support/wire-values.js';

const options = { maxIterations: 2000 };
const search = (subject: any) => solve(optimise(subject, { options }));
const fleet = (count: number, fields = {}) => numbered(count, (n) => vehicle(`v${n}`, fields));

describe('a model that cannot be solved is refused, saying what it lacks', () => {
  const jobs = [single('a', 'A'), single('b', 'B')];
  const withMatrix = (values: number[]) => [{ id: 'legs', matrix: { locationIds: ['D', 'A', 'B'], values } }];

  it.each([
    { name: 'no vehicles', fields: { vehicles: [] }, says: /model\.vehicles.*(at least one|empty)/ },
    { name: 'an empty matrix', fields: { transitGenerators: withMatrix([]) }, says: /matrix\.values.*\b9\b/ },
    { name: 'a short matrix', fields: { transitGenerators: withMatrix([0, 1, 2]) }, says: /matrix\.values.*\b9\b/ },
    { name: 'no matrix', fields: { transitGenerators: [] }, says: /transitGeneratorId.*legs/ },
    { name: 'a missing pair', fields: { legs: { 'D-A': 1, 'D-B': 1, 'A>B': 1 } }, says: /"B".*"A"/ },
  ])('$name', async ({ fields, says }) => {
    const refusal = { code: 'invalid', message: expect.stringMatching(says) };
    await expect(search(model({ jobs, ...fields }))).rejects.toMatchObject(refusal);
  });

  it('a longitude and latitude that are swapped', async () => {
    const sydney = { longitude: 151.2, latitude: -33.9 };
    const swapped = { longitude: sydney.latitude, latitude: sydney.longitude };
    const subject = model({
      jobs: [single('a', 'A')],
      locations: [location('D', { geocode: sydney }), location('A', { geocode: swapped })],
      transitGenerators: [{ id: 'legs' }],
    });
    const { errors } = await validate(optimise(subject));
    expect(errors).toMatchObject([{ id: 'A', path: expect.stringContaining('model.locations[1].geocode') }]);
  });

  it('a misspelt key', () => {
    const json: any = solveRequestSchema.toJson(optimise(model({ jobs })));
    json.model.jobs[1].dropoffTask.atributes = [];
    expect(() => solveRequestSchema.fromJson(json)).toThrow(/model\.jobs\[1\]\.dropoffTask.*attributes/);
  });
});

describe('next to nothing to decide gives a plan at once', () => {
  it.each([
    { name: 'no jobs', jobs: [], objective: 0 },
    { name: 'one job', jobs: [single('a', 'A')], objective: 120 },
  ])('$name', async ({ jobs, objective }) => {
    const plan = await solve(optimise(model({ jobs }), { options: { timeLimitSeconds: 600 } }));
    expect([plan.objective, plan.stopReason]).toEqual([objective, StopReason.optimal]);
  });
});

// Up to seven tasks are solved exactly; the larger size meets the search.
describe.each([3, 24])('with %i jobs', (size) => {
  const ids = ['D', ...numbered(size, at)];
  const deliveries = (fields: (n: number) => object = () => ({})) =>
    numbered(size, (n) => single(`j${n}`, at(n), fields(n)));
  const tabled = (valueAt: (from: number, to: number) => number, fields: object) =>
    street(size, { transitGenerators: [matrix('legs', ids, valueAt)], ...fields });

  it('everything at one place costs one vehicle', async () => {
    const plan = await solve(
      optimise(model({ jobs: numbered(size, (n) => single(`j${n}`, 'D')), vehicles: fleet(3) })),
    );
    expect([plan.objective, plan.served.length]).toEqual([100, size]);
  });

  it.each([1000, 2 ** 31 - 1, 1e30, Infinity])(
    '%d for "no road" leads to the one ring of real roads',
    async (noRoad) => {
      // The ring passes the houses in order, and each may also be left for the depot or a random house, at a price.
      const random = new Random(size);
      const shortcuts = ids.map(() => random.integer(1, size));
      const leg = (from: number, to: number) =>
        to === (from + 1) % ids.length ? 1 : to === 0 || to === shortcuts[from] ? 5 : noRoad;
      const plan = await search(tabled(leg, { jobs: deliveries() }));
      expect(plan.objective).toBe(100 + size + 1);
    },
  );

  it('penalties of 1e9 do not hide costs of 0.01', async () => {
    const costs = { fixedCost: 0, distance: { transitCostCoef: 0.001 } };
    const jobs = [...deliveries(() => ({ penalty: 1e9 })), single('never', at(1), { load: 11, penalty: 1e9 })];
    const start = new Random(1).shuffled(numbered(size, (n) => `j${n}`)).join(' ');
    const plan = await solve(
      reoptimise(street(size, { jobs, costs, vehicles: [vehicle('v'), ...fleet(2)] }), start, { options }),
    );
    expect(plan.objective - 1e9).toBeCloseTo(0.02 * size, 4);
  });

  it('two loads of 0.8 do not fit a capacity of 1.5', async () => {
    const plan = await search(
      street(size, { jobs: deliveries(() => ({ load: -0.8 })), vehicles: fleet(size, { capacity: 1.5 }) }),
    );
    expect(plan.sequences).toHaveLength(size);
  });

  it('three loads of 0.1 fit a capacity of 0.3', async () => {
    const plan = await search(
      street(size, { jobs: deliveries(() => ({ load: -0.1 })), vehicles: fleet(size / 3, { capacity: 0.3 }) }),
    );
    expect(plan.served).toHaveLength(size);
  });

  it.each([
    { name: 'slow', direct: 500 },
    { name: 'forbidden', direct: Infinity },
  ])('a stop that earns nothing stays where the leg past it is $name', async ({ direct }) => {
    // Only the next house is near. Distance is the same whichever way, so dropping an even house would save its work.
    const subject = street(size, {
      jobs: deliveries((n) => ({ time: 1, windows: [[0, 400]], penalty: n % 2 === 0 ? 0.5 : 1000 })),
      transitGenerators: [
        matrix('legs', ids, () => 0),
        matrix('times', ids, (from, to) => (to === from + 1 || to === 0 ? 1 : direct)),
      ],
      travel: { time: { transitGeneratorId: 'times' } },
      costs: { time: { taskCostCoef: 1 } },
    });
    const plan = await solve(reoptimise(subject, numbered(size, (n) => `j${n}`).join(' '), { options }));
    expect(plan.served).toEqual(numbered(size % 2 === 0 ? size - 1 : size, (n) => `j${n}`));
  });

  it('each place is the end of one job and the start of the next, beginning at the depot', async () => {
    const jobs = numbered(size, (n) => pair(`${n}`, ids[n - 1], ids[n], { load: 10 }));
    const plan = await search(street(size, { jobs }));
    expect(plan.objective).toBe(100 + 20 * size);
  });

  it.each([
    { lorryCost: 200, used: ['lorry'] },
    { lorryCost: 500, used: ['v1', 'v2', 'v3'] },
  ])('a lorry at $lorryCost against three vans at 100 gives $used', async ({ lorryCost, used }) => {
    const plan = await search(
      model({
        jobs: numbered(size, (n) => single(`j${n}`, 'A', { load: -1 })),
        vehicles: [...fleet(3, { capacity: size / 3 }), vehicle('lorry', { capacity: size, costClassId: 'dear' })],
        vehicleCostClasses: [costClass('costs'), costClass('dear', { fixedCost: lorryCost })],
      }),
    );
    expect(Object.keys(plan.tours)).toEqual(used);
  });

  it.each([
    { share: 1.1, served: size },
    { share: 0.9, served: 0 },
  ])(
    'a vehicle opens only if its jobs together pay for it: penalties of $share of its cost',
    async ({ share, served }) => {
      const plan = await search(
        model({ jobs: numbered(size, (n) => single(`j${n}`, 'B', { penalty: (160 * share) / size })) }),
      );
      expect(plan.served).toHaveLength(served);
    },
  );

  it('more work than the fleet can do is cut to the most jobs that fit', async () => {
    // A third of the loads are 1 and the rest are 2: there is room for all the light ones, or for half as many others.
    const jobs = deliveries((n) => ({ load: n % 3 === 0 ? -1 : -2, penalty: 1e4 }));
    const subject = town(size, { jobs, vehicles: fleet(1, { capacity: size / 3 + 2 }) });
    for (let seed = 0; seed < 5; seed++) {
      const plan = await solve(optimise(subject, { options: { ...options, seed } }));
      expect(plan.served).toHaveLength(size / 3 + 1);
    }
  });

  it('everything locked is the evaluated plan, at once', async () => {
    const subject = town(size, { jobs: deliveries() });
    const routes = [
      sequence(
        'v',
        numbered(size, (n) => `j${n}`),
        { lockedCount: size },
      ),
    ];
    const plan = await solve(reoptimise(subject, routes, { options: { timeLimitSeconds: 600 } }));
    expect(plan.response.routes).toEqual((await solve(evaluate(subject, routes))).response.routes);
    expect(plan.stopReason).toBe(StopReason.optimal);
  });

  it('a starting plan that is overloaded and lacks a job ends with all of them routed', async () => {
    const subject = town(size, { jobs: deliveries(() => ({ load: -10 })), vehicles: fleet(size) });
    const plan = await solve(
      reoptimise(
        subject,
        [
          sequence(
            'v1',
            numbered(size - 1, (n) => `j${n}`),
          ),
        ],
        { options },
      ),
    );
    expect([plan.served.length, plan.response.warnings.length > 0]).toEqual([size, true]);
  });

  it('our own output is accepted at the same cost', async () => {
    const jobs = numbered(size, (n) =>
      pair(`${n}`, 'D', at(n), { load: 3, dropoff: { windows: [[10 * n, 10 * n + 200]] } }),
    );
    const subject = town(size, {
      jobs,
      vehicles: fleet(4, { startWindows: [] }),
      costs: { time: { slackCostCoef: 0.3 } },
    });
    const first = await search(subject);
    const evaluated = await solve(evaluate(subject, first.sequences));
    const again = await solve(reoptimise(subject, first.sequences, { options: { maxIterations: 50 } }));
    expect([evaluated.objective, evaluated.faults, again.response.warnings]).toEqual([first.objective, [], []]);
    expect(again.objective).toBeLessThanOrEqual(first.objective);
  });

  it('breaks are taken without any window, two of them in one leg, and count towards the longest day', async () => {
    // Without its breaks the vehicle would just manage the whole street.
    const subject = street(size, {
      jobs: deliveries(),
      transitRules: [
        transitRule(
          'rest',
          [
            [2, 3],
            [4, 3],
          ],
          { useTransitState: true },
        ),
      ],
      vehicles: [vehicle('v', { transitRuleIds: ['rest'], maxDuration: 20 * size })],
    });
    const plan = await search(subject);
    expect(plan.breaks).toMatchObject([
      { startValue: 2, fromStopId: 0 },
      { startValue: 5, fromStopId: 0 },
    ]);
    expect(plan.faults).toEqual([`j${size} duration ${20 * size + 6}/${20 * size}`]);
  });

  it.each([1e9, 1e17, 1e30])('windows that close at %d hide no excess of duration', async (end) => {
    const vehicles = [vehicle('v', { startWindows: [[0, end]], maxDuration: 20 * size - 0.1 })];
    const subject = street(size, { jobs: deliveries(() => ({ windows: [[0, end]] })), vehicles });
    // The oracle is left out, as it too would lose a tenth beside such times.
    const final = async (request: any) => new Outcome((await stream(request)).at(-1)!.response);
    expect((await final(optimise(subject, { options }))).served).toHaveLength(size - 1);
    const whole = await final(evaluate(subject, [sequence('v', numbered(size, (n) => `j${n}`).join(' '))]));
    expect(whole.shift()).toEqual([0, 20 * size]);
  });

  it('a vehicle that cannot get from its start to its end in time is left unused, with a warning', async () => {
    const vehicles = [vehicle('stranded', { end: at(size), endWindows: [[0, 5]] }), vehicle('v')];
    const plan = await search(street(size, { jobs: deliveries(), vehicles }));
    expect([Object.keys(plan.tours), plan.faults]).toEqual([['v'], []]);
    expect(plan.response.warnings).toEqual([expect.stringContaining('stranded')]);
  });

  it('an impossible order is told from one that did not fit this plan', async () => {
    const extras = [single('huge', at(1), { load: -size - 1 }), single('extra', at(1), { load: -1, penalty: 500 })];
    const jobs = [...deliveries(() => ({ load: -1 })), ...extras];
    const plan = await search(
      street(size, { jobs, vehicles: fleet(1, { capacity: size }), costs: { distance: { transitCostCoef: 0 } } }),
    );
    const told = Object.fromEntries(plan.reasons.map(({ taskId, message }) => [taskId, message]));
    expect(told).toEqual({
      huge: expect.stringMatching(/^capacity:.*no vehicle/i),
      extra: expect.stringMatching(/^capacity:.*this plan/),
    });
  });

  describe('a shift in 2093', () => {
    const shifted = (origin: number, measurementUnit: number) => {
      const jobs = deliveries((n) => ({ windows: [[origin + 256 * (n % 4), origin + 256 * (n % 4) + 256]], time: 7 }));
      const vehicles = fleet(3, { startWindows: [[origin, origin + 1024]] });
      return town(size, { jobs, vehicles, time: { measurementUnit }, costs: { time: { slackCostCoef: 0.25 } } });
    };

    it('in hours gives the same plan, shifted', async () => {
      const origin = 123 * 365 * 24;
      const [today, later] = [await search(shifted(0, Unit.hours)), await search(shifted(origin, Unit.hours))];
      expect([later.tours, later.objective]).toEqual([today.tours, today.objective]);
      expect(later.span('j1')).toEqual(today.span('j1').map((value) => value + origin));
    });

    it('in seconds is no less strict, and warns that floats are coarse', async () => {
      const plan = await search(shifted(256 * 15_200_000, Unit.seconds));
      expect(plan.objective).toBe((await search(shifted(0, Unit.seconds))).objective);
      expect(plan.response.warnings.join()).toMatch(/32-bit|precision/);
    });
  });
});
