import { describe, expect, test } from 'vitest';
import { describeFault } from '../../../src/base/errors.js';
import * as b from '../../support/builders.js';
import { randomRequest } from '../../support/random-model.js';
import { Unit } from '../../support/wire-values.js';
import { changed, findings } from './findings.js';

/** Has something in every kind of field, and earns neither an error nor a warning. */
const sound = b.evaluate(
  b.model({
    locations: [
      b.location('D', { geocode: { longitude: 4, latitude: 52 }, point: { x: 1, y: 2 } }),
      b.location('A', {
        attributes: [b.locationAttribute('time', { quantity: 1, arrival: [[0, 90]], departure: [[0, 99]] })],
      }),
      b.location('B'),
    ],
    jobs: [
      b.single('a', 'A', { time: 2, windows: [[5, 50]], predecessors: b.except('taskIds', 'd1') }),
      b.pair('1', 'D', 'B', {
        load: 3,
        vehicleRelations: b.only('vehicleIds', 'v'),
        compartmentRelations: b.only('compartmentIds', 'low'),
      }),
    ],
    vehicles: [
      b.vehicle('v', { compartmentSetId: 'set', transitRuleIds: ['rest'], maxDuration: 500 }),
      b.vehicle('w', { endWindows: [[0, 400]] }),
    ],
    transitRules: [b.transitRule('rest', [[15, 30]])],
    generators: [b.matrix('table', ['D', 'A'], () => 7)],
    travel: { layers: [{ dimensionId: 'time', transitGeneratorId: 'table' }] },
    ...b.compartments({ low: 8, top: 4 }, [b.groupLimit({ top: 1, low: -1 }, 0)]),
  }),
  [b.sequence('v', 'p1 a d1', { compartmentId: ['low', '', 'low'], lockedCount: 1, pinnedTaskIds: ['a', 'd1'] })],
  { options: {}, now: 3 },
);

const TASK = 'model.jobs[0].dropoffTask';
const WINDOW = `${TASK}.attributes[0].windows[0]`;
const GROUP = 'model.compartmentSets[0].groupLimits[0]';
const MATRIX = 'model.transitGenerators[1].matrix';
const LEG = 'model.transitGenerators[0].transitSet.transits[0]';

test('a sound request has no findings', async () => {
  expect(await findings(sound)).toEqual({ errors: [], warnings: [] });
});

test('random sound models have no errors', async () => {
  for (let seed = 1; seed <= 100; seed++) expect((await findings(randomRequest(seed))).errors).toEqual([]);
});

/** The field to spoil, its new value, the id and the words expected, and the path expected if that is another. */
type Case = [field: string, value: unknown, id: string | undefined, words: RegExp, path?: string];

const ERRORS: Case[] = [
  ['model.dimensions.timeConfig.measurementUnit', Unit.miles, 'time', /unit of time.*"MILES"/],
  ['model.dimensions.distanceConfig.measurementUnit', Unit.hours, 'distance', /unit of distance.*"HOURS"/],
  ['model.dimensions.distanceConfig.measurementUnit', 17, 'distance', /17/],
  ['model.dimensions.timeConfig.slackMax', -1, 'time', /not be negative; got -1/],
  ['model.dimensions.capacityDimensions[0].tardyMax', NaN, 'load', /finite number; got NaN/],
  ['model.locations[0].geocode.latitude', NaN, 'D', /finite/],
  ['model.locations[0].point.x', 1e300, 'D', /within ±3.4e38/],
  ['model.locations[1].attributes[0].quantity', -1, 'A', /negative/],
  ['model.locations[1].attributes[0].vehicleId', 'nobody', 'A', /vehicle.*"nobody"/],
  ['model.locations[1].attributes[0].arrivalWindows[0].start', -1, 'A', /negative/],
  ['model.locations[1].attributes[0].departureWindows[0].end', Infinity, 'A', /finite/],
  ['model.jobs[0].penalty', -0.1, 'a', /negative; got -0.1$/],
  ['model.jobs[0].penalty', undefined, 'a', /required/],
  ['model.jobs[0].id', '', '', /empty/],
  ['model.jobs[1].id', 'a', 'a', /duplicate/],
  ['model.jobs[2]', { id: 'bare', penalty: 1 }, 'bare', /no task/],
  ['model.jobs[2]', { ...b.single('a', 'A'), id: 'z' }, 'a', /duplicate/, 'model.jobs[2].dropoffTask.taskId'],
  [`${TASK}.locationId`, '__proto__', 'a', /location.*"__proto__"/],
  [`${TASK}.attributes[0].dimensionId`, 'tiem', 'a', /dimension.*"tiem"/],
  [`${TASK}.attributes[0].quantity`, -2, 'a', /negative/],
  [`${TASK}.attributes[0].vehicleIds[0]`, 'x\n', 'a', /vehicle.*"x\\n"/],
  [`${WINDOW}.start`, 60, 'a', /after the window's end, 50; got 60/],
  [`${WINDOW}.tardyCostCoef`, -1, 'a', /negative/],
  [`${WINDOW}.slackMax`, NaN, 'a', /finite/],
  ['model.vehicles[1].id', 'v', 'v', /duplicate/],
  ['model.vehicles[1].classId', 'x', 'w', /vehicle class/],
  ['model.vehicles[1].costClassId', 'x', 'w', /cost class/],
  ['model.vehicles[1].shift', undefined, 'w', /required/],
  ['model.vehicles[1].shift.shiftEnd.locationId', 'x', 'w', /location/],
  ['model.vehicles[1].capacities[0].capacity', -1, 'w', /negative/],
  ['model.vehicles[1].compartmentSetId', 'x', 'w', /compartment set/],
  ['model.vehicles[0].transitRuleIds[1]', 'rest', 'v', /twice/],
  ['model.vehicles[0].maxDuration', -5, 'v', /negative/],
  [
    'model.vehicles[0].capacities[1]',
    { dimensionId: 'load', capacity: 1 },
    'v',
    /twice/,
    'model.vehicles[0].capacities[1].dimensionId',
  ],
  ['model.vehicleClasses[0].attributes[0].transitGeneratorId', 'x', 'class', /roadnetwork_time/],
  ['model.vehicleClasses[0].attributes[0].taskCoef', -1, 'class', /negative/],
  ['model.vehicleClasses[0].transitRuleIds[0]', 'x', 'class', /transit rule/],
  ['model.vehicleCostClasses[0].fixedCost', -1, 'costs', /negative/],
  ['model.vehicleCostClasses[0].attributes[0].slackCostCoef', -1, 'costs', /negative/],
  ['model.transitRules[0].dimensionId', 'x', 'rest', /dimension/],
  ['model.transitRules[0].triggers[0].quantity', -30, 'rest', /negative/],
  ['model.compartments[0].capacities[0].dimensionId', 'time', 'low', /capacity dimension/],
  ['model.compartmentSets[0].compartmentIds[2]', 'x', 'set', /compartment/],
  [`${GROUP}.coefficients`, [1], 'set', /same length as compartmentIds, 2; got 1/],
  [`${GROUP}.coefficients[1]`, NaN, 'set', /finite/],
  [`${GROUP}.limit`, Infinity, 'set', /finite/],
  [`${LEG}.value`, -1, 'legs', /"D" → "A".*not negative/],
  [`${LEG}.value`, NaN, 'legs', /got NaN/],
  [`${MATRIX}.values`, [0, 1, 2], 'table', /4 values \(2 × 2\).*got 3/],
  [`${MATRIX}.values`, [], 'table', /4 values.*got 0/],
  [`${MATRIX}.values[2]`, -Infinity, 'table', /"A" → "D"/],
  [`${MATRIX}.locationIds[1]`, 'D', 'table', /twice/],
  [MATRIX, { locationIds: [], values: [] }, 'table', /3 ids and 9 values/, `${MATRIX}.locationIds`],
  ['routes[0].vehicleId', 'x', 'x', /vehicle/],
  ['routes[1]', b.sequence('v', ''), 'v', /twice/, 'routes[1].vehicleId'],
  ['routes[1]', b.sequence('w', 'a'), 'w', /twice/, 'routes[1].taskId[0]'],
  ['routes[1]', b.sequence('w', 'x'), 'w', /task/, 'routes[1].taskId[0]'],
  ['routes[1]', b.sequence('w', 'Shift-end:w'), 'w', /leaves out the start and end/, 'routes[1].taskId[0]'],
  ['routes[0].vehicleId', 'w', 'w', /that the vehicle has/, 'routes[0].compartmentId[0]'],
  ['routes[0].compartmentId', ['low'], 'v', /same length as taskId, 3; got 1/],
  ['routes[0].compartmentId[2]', 'top', 'v', /job "1" two compartments/],
  ['routes[0].compartmentId[1]', 'x', 'v', /compartment/],
  ['routes[0].lockedCount', 4, 'v', /number of tasks, 3; got 4/],
  ['routes[0].pinnedTaskIds[1]', 'p1', 'v', /same order/],
  ['routes[0].pinnedTaskIds[1]', 'x', 'v', /one of this sequence's/],
  ['routes[0].startedAt', NaN, 'v', /finite/],
  ['now', -1, undefined, /negative/],
  ['solveType', 9, undefined, /9/],
  ['options.timeLimitSeconds', 0, undefined, /above 0/],
  ['options.timeLimitSeconds', NaN, undefined, /finite/],
  ['options.threads', 0, undefined, /above 0/],
  ['options.stallSeconds', -1, undefined, /negative/],
  ['options.minIntervalSeconds', Infinity, undefined, /finite/],
  ['model', undefined, undefined, /send a model, or a modelID/],
];

const WARNINGS: Case[] = [
  ['model.jobs[0].penalty', 0, 'a', /zero/],
  ['model.dimensions.timeConfig.slackMax', undefined, 'time', /no waiting/],
  ['model.jobs[1].dropoffTask.attributes[0].quantity', -2, '1', /sum to 1/, 'model.jobs[1]'],
  ['model.jobs[2]', b.pair('2', 'A', 'B', { load: -1 }), '2', /negative/, 'model.jobs[2].pickupTask'],
  ['model.jobs[1].vehicleRelations.vehicleIds', [], '1', /restricts nothing/],
  ['model.jobs[1].vehicleRelations.vehicleIds[1]', 'x', '1', /unknown vehicle/],
  ['model.jobs[1].compartmentRelations.compartmentIds[1]', 'x', '1', /unknown compartment/],
  [`${TASK}.predecessors.taskIds[0]`, 'x', 'a', /unknown task/],
  ['model.transitRules[0].useStandingState', false, 'rest', /never taken/, 'model.transitRules[0]'],
  [`${MATRIX}.locationIds[1]`, 'x', 'table', /unknown location/],
  [`${MATRIX}.values[3]`, 99, 'table', /within one location/],
  [
    'model.transitGenerators[0].transitSet.transits[6]',
    { fromId: 'x', toId: 'A', value: 1 },
    'legs',
    /unknown location/,
    'model.transitGenerators[0].transitSet.transits[6].fromId',
  ],
  [
    'model.vehicleClasses[0].attributes[1].transitGeneratorId',
    undefined,
    'class',
    /no transit generator for "distance"/,
    'model.vehicleClasses[0].attributes',
  ],
  [
    'model.vehicleClasses[0].attributes[3]',
    { dimensionId: 'time', transitCoef: 2 },
    'class',
    /no effect/,
    'model.vehicleClasses[0].attributes[3].transitCoef',
  ],
  ['model.vehicles[0].shift.shiftStart.attributes[0].windows[0].tardyMax', 5, 'v', /no effect/],
  [
    'model.vehicles[1].shift.shiftStart.attributes[0].quantity',
    401,
    'w',
    /start to its end/,
    'model.vehicles[1].shift',
  ],
  ['model.locations[0].geocode.latitude', 91, 'D', /no leg depends on it/],
  ['routes[0].startedAt', 4, 'v', /later than now/],
  ['solveType', 0, undefined, /ignored, with any locked/, 'routes'],
  ['modelID', 'other', undefined, /not used/],
  // Between 2²⁴ and 2²⁵ a float holds only even numbers.
  ['now', 29_000_000, undefined, /lose precision.*steps of 120 seconds/],
];

describe('errors', () => {
  test.each(ERRORS)('%s = %o', async (field, value, id, words, path = field) => {
    const { errors } = await findings(changed(sound, { [field]: value }));
    expect(errors[0].path).toBe(path);
    expect(errors[0].id).toBe(id);
    expect(describeFault(errors[0])).toMatch(words);
  });

  test('a model needs a vehicle', async () => {
    const { errors } = await findings(b.optimise(b.model({ vehicles: [] })));
    expect(errors).toEqual([{ path: 'model.vehicles', message: 'is empty: at least one vehicle is needed' }]);
  });

  test('dimension ids are unique across kinds', async () => {
    const { errors } = await findings(b.optimise(b.model({ load: { id: 'time' } })));
    expect(errors[0]).toMatchObject({ path: 'model.dimensions.capacityDimensions[0].id', value: '"time"' });
  });

  test('come all at once, missing legs and missing fields included', async () => {
    const spoilt = { 'model.jobs[0].penalty': -1, 'model.vehicles[1].costClassId': undefined, now: NaN };
    const { errors } = await findings(changed(sound, spoilt));
    expect(errors.map(({ path }) => path).sort()).toEqual(Object.keys(spoilt).sort());

    const withoutLegs = changed(sound, { ...spoilt, 'model.transitGenerators[0].transitSet.transits': [] });
    expect((await findings(withoutLegs)).errors).toHaveLength(5);
  });

  test('a flood in one field is counted, and hides no other fault', async () => {
    const ids = Array.from({ length: 40 }, (_, i) => `L${i}`);
    const jobs = Array.from({ length: 250 }, (_, i) => b.single(`j${i}`, 'A', { penalty: -1 }));
    const { errors } = await findings(b.optimise(b.model({ jobs, generators: [b.matrix('bad', ids, () => NaN)] })));
    expect(errors).toHaveLength(202);
    expect(errors.slice(200)).toEqual([
      { path: 'model.jobs[*].penalty', message: 'has 150 more errors, not listed' },
      { path: 'model.transitGenerators[*].matrix.values[*]', message: `has ${40 * 39 - 100} more errors, not listed` },
    ]);
  });

  test('no absent field makes validation or compilation throw', async () => {
    const pathsIn = (value: any, path: string): string[] =>
      Object.entries(value ?? {}).flatMap(([key, inner]) => {
        const own = `${path}.${key}`;
        const below = typeof inner === 'object' ? pathsIn(inner, own) : [];
        return Array.isArray(value) || Array.isArray(inner) ? below : [own, ...below];
      });
    const paths = pathsIn(sound, '');
    expect(paths.length).toBeGreaterThan(100);
    for (const path of paths) await expect(findings(changed(sound, { [path]: undefined }))).resolves.toBeDefined();
  });
});

describe('warnings', () => {
  test.each(WARNINGS)('%s = %o', async (field, value, id, words, path = field) => {
    const { errors, warnings } = await findings(changed(sound, { [field]: value }));
    expect(errors).toEqual([]);
    expect(warnings.map((warning) => [warning.path, warning.id])).toEqual([[path, id]]);
    expect(describeFault(warnings[0])).toMatch(words);
  });

  test.each([
    [`${WINDOW}.end`, 1e30],
    [`${WINDOW}.slackMax`, -7],
    [`${LEG}.value`, Infinity],
    ['model.vehicles[1].compartmentSetId', ''],
    ['now', 200_000],
  ])('%s = %o is fine', async (field, value) => {
    expect(await findings(changed(sound, { [field]: value }))).toEqual({ errors: [], warnings: [] });
  });

  test('fields that need a time dimension say so where there is none', async () => {
    const model = b.model({ vehicles: [b.vehicle('v', { startWindows: [], maxDuration: 5 })] });
    model.dimensions!.timeConfig = undefined;
    model.vehicleClasses[0].attributes.shift();
    const { errors, warnings } = await findings(b.evaluate(model, [b.sequence('v', '', { startedAt: 1 })], { now: 2 }));
    expect(errors).toEqual([]);
    expect(warnings.map(({ path }) => path)).toEqual(['model.vehicles[0].maxDuration', 'routes[0].startedAt', 'now']);
    expect(warnings.every(({ message }) => message.includes('no time dimension'))).toBe(true);
  });

  test('ReOptimise names the jobs that it takes off an infeasible sequence', async () => {
    const jobs = [b.single('a', 'A'), b.single('late', 'B', { windows: [[0, 25]] })];
    const { warnings } = await findings(b.reoptimise(b.model({ jobs }), 'a late'));
    expect(warnings.map(describeFault)).toEqual([
      'routes[0] ("v"): is infeasible, so ReOptimise takes 1 job off it to be planned afresh: "late"',
    ]);
  });
});

describe('limits', () => {
  const request = changed(sound, { options: { timeLimitSeconds: 10, threads: 2 } });
  const exact = {
    maxTasks: 3,
    maxVehicles: 2,
    maxMatrixCells: 4,
    maxCapacityDimensions: 1,
    maxTimeLimitSeconds: 10,
    maxThreads: 2,
  };

  test('may be reached', async () => {
    expect((await findings(request, { limits: exact })).errors).toEqual([]);
  });

  test.each(Object.entries(exact))('%s is refused by name, ahead of any other fault', async (name, amount) => {
    const refusal = findings(changed(request, { now: -1 }), { limits: { [name]: amount - 1 } });
    await expect(refusal).rejects.toMatchObject({
      code: 'exhausted',
      faults: [{ value: String(amount), message: `is past the limit ${name}, which is ${amount - 1}` }],
    });
  });
});
