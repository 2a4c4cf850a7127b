import { describe, expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { PatternReader } from '../../src/models/periodic/patterns.js';
import { Review } from '../../src/models/place.js';
import { periodicSchemas } from '../../src/schema/periodic.js';
import { custom, evaluate, findings, frontierOf, line, often, shift, solve } from './support.js';

const AB = { A: [10], B: [12] } as Parameters<typeof line>[0];
const TWICE_A = { ...AB, A: [10, often('TWICE_A_WEEK')] } as typeof AB;
const on = (dayIndex: number, ...taskId: string[]) => ({ vehicleId: 'van', dayIndex, taskId });
const daysOf = ({ taskSequence }: any, id: string) =>
  taskSequence.flatMap((it: any) => (it.taskId.includes(id) ? it.dayIndex : []));

describe('patterns', () => {
  function patternsOf(profile: object, periodLength = 20) {
    const [job] = periodicSchemas.model.fromJson({ jobs: [{ profile }] }).jobs;
    return new PatternReader({ weekLength: 5, periodLength }).read(new Review().request, job.profile)!;
  }

  test.each([
    ['FIVE_TIMES_A_WEEK', 1, 20],
    ['FOUR_TIMES_A_WEEK', 5, 16],
    ['THREE_TIMES_A_WEEK', 10, 12],
    ['TWICE_A_WEEK', 10, 8],
    ['ONCE_A_WEEK', 5, 4],
    ['EVERY_SECOND_WEEK', 10, 2],
    ['ONCE_A_MONTH', 20, 1],
  ])('%s has %i of %i visits', (frequency, count, visits) => {
    const patterns = patternsOf(often(frequency));
    expect([new Set(patterns.map(String)).size, ...patterns.map(({ length }) => length)]).toEqual([
      count,
      ...Array(count).fill(visits),
    ]);
  });

  test('visits are evenly apart, and come once in a short period', () => {
    expect(patternsOf(often('EVERY_SECOND_WEEK'))).toEqual(Array.from({ length: 10 }, (_, day) => [day, day + 10]));
    expect(patternsOf(often('TWICE_A_WEEK'), 10)).toContainEqual([3, 4, 8, 9]);
    expect(patternsOf(often('ONCE_A_MONTH'), 15)).toEqual(Array.from({ length: 15 }, (_, day) => [day]));
  });

  test('a repeated cycle counts once', () => {
    expect(patternsOf(custom('x.x..', '.x..x', 'x.x..'), 5)).toEqual([
      [0, 2],
      [1, 4],
    ]);
  });
});

describe('the frontier', () => {
  test('has two jobs on one day, and then on two', async () => {
    const { frontier, instance, progress } = await solve({ model: line(AB) });
    expect(frontier).toMatchObject([
      { objectives: [29, 22], objectiveNames: ['cost', 'balance'], taskSequence: [{ vehicleId: 'van' }] },
      { objectives: [54, 2], taskSequence: [{ dayIndex: 0 }, { dayIndex: 1 }] },
    ]);
    expect([instance, progress.objective]).toEqual([undefined, 29]);
  });

  test('is one point where a job needs both days', async () => {
    expect(await frontierOf(line(TWICE_A), { solveType: 'ExperimentalSolve' })).toEqual([[54, 7]]);
  });

  test('has a point that no weighting of cost and balance would choose', async () => {
    const model = line({ far: [50], a: [1], b: [1], c: [-20] }, 2);
    // All on one day: 5 + 140. With c apart: 10 + 140, for 130 and 50. With a and b too: 10 + 142, for 110 and 72.
    expect(await frontierOf(model)).toEqual([
      [145, 90],
      [150, 40],
      [152, 19],
    ]);
  });

  test('never drops a job for balance', async () => {
    const model = line({ A: [10] });
    model.jobs[0].penalty = 26;
    expect(await frontierOf(model)).toEqual([[25, 15]]);
  });

  test('never takes a longer way round for balance', async () => {
    // Day 0 takes 210. Day 1 takes 60 + 30 in order, and would take 20 more out of it.
    const model = line({
      far: [100, custom('x.')],
      a: [10, custom('.x')],
      b: [20, custom('.x')],
      c: [30, custom('.x')],
      d: [0],
    });
    expect(await frontierOf(model)).toEqual([[270, (210 - 100) / 2]]);
  });

  test('leaves out a job whose whole pattern is dearer than its penalty, once', async () => {
    const model = line({ A: [10, often('TWICE_A_WEEK')] });
    model.jobs[0].penalty = 49;
    const { frontier, warnings, omissions } = await solve({ model });
    expect(frontier).toMatchObject([{ objectives: [49, 0], taskSequence: [] }]);
    expect(warnings).toEqual(['the cheapest plan leaves out 1 job: "A"']);
    expect(omissions[0].infeasibilityInfo[0].message).toContain('no whole pattern was found for less than its penalty');
  });

  test('counts distance where there is no time, and else tasks', async () => {
    const model = line(AB);
    for (const job of model.jobs) job.dropoffTask.attributes = [];
    model.vehicles[0].shift = [{ shiftStart: { locationId: '0' }, shiftEnd: { locationId: '0' } }];
    model.vehicleClasses[0].attributes.shift();
    delete model.dimensions.timeConfig;
    expect(await frontierOf(model)).toEqual([
      [29, 12],
      [54, 2],
    ]);
    delete model.dimensions.distanceConfig;
    model.vehicleClasses[0].attributes = model.vehicleCostClasses[0].attributes = [];
    expect(await frontierOf(model)).toEqual([
      [5, 1],
      [10, 0],
    ]);
  });
});

describe('shifts', () => {
  test("a week's repeat, and a day off has no work and no weight", async () => {
    const model = line(AB, 3, 6);
    model.dimensions.timeConfig.tardyMax = 1000;
    model.vehicles[0].shift = [shift(0, 480), shift(60, 60), shift(0, 480)];
    const { frontier } = await solve({ model });
    expect(frontier.map(({ objectives }: any) => objectives)).toEqual([
      [58, 22],
      [108, 2],
    ]);
    expect(frontier[1].taskSequence.map(({ dayIndex }: any) => dayIndex)).toEqual([0, 2, 3, 5]);
    const { instance } = await evaluate(model, [on(1, 'A', 'B'), on(4, 'A', 'B')]);
    expect(instance.infeasibilities[0].infeasibilityInfo[0].message).toMatch(/^day-off: .* day 1$/);
  });

  test('a day may begin at another depot', async () => {
    const model = line(AB);
    model.vehicles[0].shift = [shift(0, 480), shift(0, 480, '12')];
    const [cheapest] = (await solve({ model })).frontier;
    expect([cheapest.objectives[0], daysOf(cheapest, 'A')]).toEqual([5 + 4, [1]]);
  });
});

describe('Evaluate', () => {
  test('keeps the visits of a job that misses its pattern, and reports it', async () => {
    const { instance, frontier, objectives } = await evaluate(line(TWICE_A), [on(0, 'A', 'B')]);
    expect(
      instance.routes.map(({ day, stops, fixedCost }: any) => [day, stops.map(({ id }: any) => id), fixedCost]),
    ).toEqual([
      [0, [0, 1, 2, 3], [5]],
      [1, [4, 5], [0]],
    ]);
    expect(instance.infeasibilities).toMatchObject([{ taskId: 'A', infeasibilityInfo: [{ limit: 2, value: 1 }] }]);
    expect([frontier, objectives]).toEqual([[], [29, 22]]);
  });

  test('reports a job that is absent, wrong days, and the day of a breach', async () => {
    const model = line({ A: [10, custom('x.x', 'xx.')], B: [12] }, 3);
    model.vehicles[0].shift = [shift(0, 480), shift(0, 480), shift(0, 25)];
    const { instance, progress } = await evaluate(model, [on(1, 'A'), on(2, 'A')]);
    expect(instance.infeasibilities).toMatchObject([
      {
        taskId: 'Shift-end:van',
        infeasibilityInfo: [{ value: 5, message: expect.stringMatching(/^tardy: .*on day 2$/) }],
      },
      { taskId: 'A', infeasibilityInfo: [{ message: 'pattern: its days, 1, 2, are none of its patterns' }] },
      { taskId: 'B', infeasibilityInfo: [{ limit: 1, value: 0 }] },
    ]);
    expect(progress.objective).toBe(50 + 1000);
  });

  test("goes by the request's routes rather than the model's", async () => {
    const model = { ...line(AB), taskSequence: [on(0, 'A', 'B')] };
    const costs = await Promise.all(
      [[], [on(0, 'A'), on(1, 'B')]].map(async (it) => (await evaluate(model, it)).objectives[0]),
    );
    expect(costs).toEqual([29, 54]);
  });
});

describe('ReOptimise', () => {
  const from = (model: any, routes: object[]) =>
    solve({ model, routes, solveType: 'ReOptimise', options: { maxIterations: 0 } });

  test('begins at its sequences', async () => {
    expect((await from(line(AB), [on(1, 'B'), on(0, 'A')])).frontier[0].objectives).toEqual([54, 2]);
  });

  test('plans afresh a job that misses its pattern', async () => {
    const { frontier, warnings } = await from(line(TWICE_A), [on(1, 'A', 'B')]);
    expect([daysOf(frontier[0], 'A'), daysOf(frontier[0], 'B')]).toEqual([[0, 1], [1]]);
    expect(warnings).toEqual([expect.stringMatching(/^routes: .*1 job afresh: "A"$/)]);
  });
});

test('a pickup below zero with a dropoff above is read the other way round', async () => {
  const model = line(AB);
  model.dimensions.capacityDimensions = [{ id: 'kg', units: 'kg' }];
  model.vehicles[0].capacities = [{ dimensionId: 'kg', capacity: 60 }];
  for (const job of model.jobs) {
    job.pickupTask = { taskId: `load ${job.id}`, locationId: '0', attributes: [{ dimensionId: 'kg', quantity: -50 }] };
    job.dropoffTask.attributes.push({ dimensionId: 'kg', quantity: 50 });
  }
  const { frontier, warnings } = await solve({ model });
  expect(frontier[0].objectives[0]).toBe(5 + 20 + 24);
  expect(warnings[0]).toBe(
    'model.jobs[0] ("A"): has a negative pickup and a positive dropoff of "kg", so their signs are swapped',
  );
});

describe('bad input', () => {
  const withProfile = (profile: object, period = 20) => ({ model: line({ A: [10, profile] }, 5, period) });
  const changed = (change: (model: any) => unknown) => {
    const model = line(AB);
    change(model);
    return { model };
  };
  const given = (...routes: object[]) => ({ model: line(AB), routes, solveType: 'Evaluate' });
  const PROFILE = 'model.jobs[0].profile';

  test.each([
    [{ model: line(AB, 5, 12) }, 'model.dimensions.periodLength: must be a multiple of weekLength, 5; got 12'],
    [{ model: line(AB, 8) }, 'model.dimensions.weekLength: must be from 1 to 7; got 8'],
    [{ model: line(AB, 1, 367) }, 'model.dimensions.periodLength: must be from 1 to 366; got 367'],
    [{ model: line(AB, 1, 0) }, 'model.dimensions.periodLength: must be from 1 to 366; got 0'],
    [changed((it) => delete it.dimensions.weekLength), 'model.dimensions.weekLength'],
    [changed((it) => delete it.jobs[0].profile), PROFILE],
    [
      changed((it) => (it.dimensions.timeConfig.measurementUnit = 'MILES')),
      'timeConfig.measurementUnit ("time"): must be a unit of time',
    ],
    [changed((it) => (it.dimensions.timeConfig.slackMax = -1)), 'timeConfig.slackMax ("time"): must not be negative'],
    [withProfile(often('SIX_TIMES_A_WEEK')), `${PROFILE}.frequencyType ("A"): does not fit a week of 5 days`],
    [withProfile(often('EVERY_SECOND_WEEK'), 15), `${PROFILE}.frequencyType ("A"): has visits 10 days apart`],
    [withProfile(custom(), 5), `${PROFILE}.allowableCycles ("A"): is empty`],
    [
      withProfile(custom('x....', 'x...'), 5),
      `${PROFILE}.allowableCycles[1].visitProfile ("A"): must have a value for each of the period's 5 days; got 4`,
    ],
    [
      withProfile(custom('.....', 'x....'), 5),
      'allowableCycles[0].visitProfile ("A"): must be true on at least one day',
    ],
    [
      withProfile(custom('x....', 'xx...'), 5),
      'allowableCycles[1].visitProfile ("A"): must be true on 1 day, as the first cycle is; got 2',
    ],
    [withProfile({ ...custom('x....'), numVisits: 2 }, 5), 'must be true on 2 days, as numVisits says; got 1'],
    [
      changed((it) => (it.vehicles[0].shift = [])),
      'model.vehicles[0].shift ("van"): must have 1 entry, or weekLength (2), or periodLength (2); got 0',
    ],
    [
      changed((it) => it.vehicles[0].shift.push({ shiftStart: { locationId: 'moon' } })),
      'shift[1].shiftStart.locationId ("van"): must name',
    ],
    [given(on(2, 'A')), 'routes[0].dayIndex ("van"): must be from 0 to 1; got 2'],
    [given(on(0, 'Z')), 'routes[0].taskId[0] ("van"): must name a task of the model'],
    [given({ ...on(0), vehicleId: 'bus' }), 'routes[0].vehicleId ("bus"): must name a vehicle of the model'],
    [given(on(0, 'A'), on(0, 'B')), 'routes[1].vehicleId ("van"): must not be sequenced twice on day 0'],
    [given(on(1, 'A', 'A')), 'routes[0].taskId[1] ("van"): must not be sequenced twice on day 1'],
  ])('is named (%#)', async (request, error) => {
    expect((await findings(request)).errors).toEqual([expect.stringContaining(error)]);
  });

  test.each([
    [withProfile({ ...custom('x'), ...often('ONCE_A_WEEK') }), `${PROFILE}.allowableCycles ("A"): is ignored`],
    [withProfile({ ...often('ONCE_A_WEEK'), numVisits: 4 }), `${PROFILE}.numVisits ("A"): is ignored`],
    [{ model: line(AB), routes: [on(0, 'A')] }, 'routes: is ignored'],
    [{ model: line(AB), options: { geometry: 'ALL' } }, 'options.geometry: has no effect'],
    [
      changed((it) => it.vehicles[0].shift.push({ ...shift(0, 5), shiftStart: shift(0, 5, '10').shiftStart })),
      'shift[1] ("van"): is too short',
    ],
  ])('earns a warning (%#)', async (request, warning) => {
    expect(await findings(request)).toEqual({ errors: [], warnings: [expect.stringContaining(warning)] });
  });

  test('a long period counts against the limits', async () => {
    const limits = { ...DEFAULT_MODEL_LIMITS, maxTasks: 9, maxVehicles: 19 };
    await expect(findings({ model: line(AB, 5, 20) }, { limits })).rejects.toMatchObject({
      code: 'exhausted',
      faults: [
        { path: 'model.jobs', value: '10' },
        { path: 'model.vehicles', value: '20' },
      ],
    });
  });
});
