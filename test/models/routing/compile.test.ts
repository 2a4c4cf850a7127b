import { describe, expect, test } from 'vitest';
import { NONE } from '../../../src/engine/problem.js';
import { layeredTransit } from '../../../src/engine/transit.js';
import { compile } from '../../../src/models/routing/compile/index.js';
import * as b from '../../support/builders.js';
import { Rounding, Unit } from '../../support/wire-values.js';

const [TIME, DISTANCE, LOAD] = [0, 1, 2];
const [D, A, B] = [0, 1, 2];

function problemOf(fields: any) {
  return compile(b.optimise(b.model(fields))).problem;
}

function legOf(fields: any, dimension: number, from: number, to: number) {
  return layeredTransit(problemOf(fields).vehicleTypes[0].dimensions[dimension].layers, from, to);
}

describe('attributes', () => {
  test('a later one replaces only what it has, and an explicit 0 counts', () => {
    const attributes = [
      b.taskAttribute('time', { windows: [[30, 40]] }),
      b.taskAttribute('time'),
      b.taskAttribute('load', { quantity: 0 }),
    ];
    const { tasks } = problemOf({ jobs: [b.single('a', 'A', { time: 5, windows: [[1, 2]], load: 3, attributes })] });
    expect(tasks[0].demands).toMatchObject([
      { quantity: 5, windows: [{ start: 30, end: 40 }] },
      { quantity: 0, windows: [] },
      { quantity: 0, windows: [] },
    ]);
  });

  test("windows take the dimension's limits unless they have their own", () => {
    const windows = [
      [20, 30, { slackMax: -3 }],
      [40, 50, { slackMax: 0, tardyMax: 1, tardyCostCoef: 2 }],
    ];
    const vehicles = [b.vehicle('v', { startWindows: [[12, 15]] })];
    const problem = problemOf({ time: { tardyMax: 9 }, vehicles, jobs: [b.single('a', 'A', { windows })] });
    expect(problem.tasks[0].demands[TIME].windows).toEqual([
      { start: 20, end: 30, slackMax: 1000, tardyMax: 9, slackCost: 0, tardyCost: 0 },
      { start: 40, end: 50, slackMax: 0, tardyMax: 1, slackCost: 0, tardyCost: 2 },
    ]);
    expect(problem.dimensions.map(({ origin }) => origin)).toEqual([12, 0, 0]);
  });

  test("a vehicle's own attributes keep their place among the general ones", () => {
    const attributes = [
      b.taskAttribute('time', { quantity: 1, windows: [[1, 1]], vehicleIds: ['w'] }),
      b.taskAttribute('time', { quantity: 2 }),
    ];
    const problem = problemOf({
      vehicles: [b.vehicle('v'), b.vehicle('w')],
      jobs: [b.single('a', 'A', { attributes })],
    });
    expect(problem.tasks[0].demands[TIME]).toEqual({ quantity: 2, windows: [] });
    expect(problem.vehicleTypes[0].taskOverrides.size).toBe(0);
    expect(problem.vehicleTypes[1].taskOverrides.get(0)![TIME]).toMatchObject({ quantity: 2, windows: [{ end: 1 }] });
  });

  test('the last stated coefficient holds; absent ones are 1 for classes and 0 for costs', () => {
    const { dimensions } = problemOf({
      travel: { time: { taskCoef: 2, locationCoef: 3 }, layers: [{ dimensionId: 'time', taskCoef: 0 }] },
      costs: { layers: [{ dimensionId: 'distance', slackCostCoef: 4 }] },
    }).vehicleTypes[0];
    expect(dimensions[TIME]).toMatchObject({ taskCoef: 0, locationCoef: 3, transitCost: 0, capacity: Infinity });
    expect(dimensions[DISTANCE]).toMatchObject({ taskCoef: 1, locationCoef: 1, transitCost: 1, slackCost: 4 });
    expect(dimensions[LOAD]).toMatchObject({ layers: [], capacity: 10 });
  });
});

describe('transits', () => {
  test('a generator layers planar, matrix and transit set in that order', () => {
    const fields = {
      locations: ['D', 'A', 'B'].map((id, i) => b.location(id, { point: { x: 3 * i, y: 4 * i } })),
      transitGenerators: [
        { ...b.matrix('legs', ['A', 'D'], () => 7), ...b.transitSet('legs', { 'A>D': 1 }), planar: {} },
      ],
      travel: { time: { transitCoef: 2 } },
    };
    expect([legOf(fields, TIME, D, B), legOf(fields, TIME, D, A), legOf(fields, TIME, A, D)]).toEqual([20, 14, 2]);
  });

  test('a repeated pair keeps its last value, and unknown ends are passed over', () => {
    const transits = [
      { fromId: 'B', toId: 'D', value: 1 },
      { fromId: 'A', toId: 'B', value: 2 },
      { fromId: 'B', toId: 'A', value: 3 },
      { fromId: 'B', toId: 'nowhere', value: 4 },
      { fromId: 'B', toId: 'D', value: 5 },
    ];
    const fields = { transitGenerators: [{ id: 'legs', transitSet: { transits } }] };
    const legs = [legOf(fields, TIME, B, D), legOf(fields, TIME, A, B), legOf(fields, TIME, B, A)];
    expect(legs).toEqual([5, 2, 3]);
    expect(legOf(fields, TIME, A, D)).toBeNaN();
  });

  test.each([
    [Rounding.none, 2.5],
    [Rounding.nearest, 3],
    [Rounding.down, 2],
    [Rounding.up, 3],
  ])('planar rounding %d gives %d, and an empty point is the origin', (rounding, expected) => {
    const locations = [b.location('D', { point: {} }), b.location('A', { point: { x: 1.5, y: 2 } })];
    expect(legOf({ locations, transitGenerators: [{ id: 'legs', planar: { rounding } }] }, TIME, D, A)).toBe(expected);
  });

  describe('built-in generators', () => {
    const DEGREE_KM = (6371 * Math.PI) / 180;
    const locations = ['D', 'A'].map((id, latitude) => b.location(id, { geocode: { longitude: 9, latitude } }));

    test.each([
      ['roadnetwork_time', 'time', Unit.minutes, DEGREE_KM * 1.3 * 2],
      ['roadnetwork_time', 'time', Unit.seconds, DEGREE_KM * 1.3 * 120],
      ['roadnetwork_time', 'time', Unit.days, (DEGREE_KM * 1.3) / 30 / 24],
      ['roadnetwork_distance', 'distance', Unit.kilometres, DEGREE_KM * 1.3],
      ['haversine_distance', 'distance', Unit.miles, DEGREE_KM / 1.609344],
      ['declared', 'time', Unit.hours, (DEGREE_KM * 1.3) / 30],
      ['declared', 'distance', Unit.miles, (DEGREE_KM * 1.3) / 1.609344],
    ])('%s on %s in unit %d', (transitGeneratorId, dimension, measurementUnit, expected) => {
      const fields = {
        locations,
        generators: [{ id: 'declared' }],
        [dimension]: { measurementUnit },
        travel: { [dimension]: { transitGeneratorId } },
      };
      expect(legOf(fields, dimension === 'time' ? TIME : DISTANCE, D, A)).toBeCloseTo(expected, 6);
    });

    test('are hidden by a declared one of the same id', () => {
      const generators = [b.transitSet('roadnetwork_time', { 'D-A': 4 })];
      const travel = { time: { transitGeneratorId: 'roadnetwork_time' } };
      expect(legOf({ locations, generators, travel }, TIME, D, A)).toBe(4);
    });
  });

  test('a generator that is named again keeps only its last layer', () => {
    const layers = [{ dimensionId: 'time', transitGeneratorId: 'legs', transitCoef: 3 }];
    expect(problemOf({ travel: { layers } }).vehicleTypes[0].dimensions[TIME].layers).toMatchObject([{ scale: 3 }]);
  });

  test('dimensions and classes that read one generator share its metric', () => {
    const { vehicleTypes } = problemOf({
      vehicles: [b.vehicle('v'), b.vehicle('w', { classId: 'slow' })],
      vehicleClasses: [b.vehicleClass('class'), b.vehicleClass('slow', { time: { transitCoef: 2 } })],
    });
    const metrics = vehicleTypes.flatMap(({ dimensions }) => dimensions.flatMap(({ layers }) => layers));
    expect(metrics).toHaveLength(4);
    expect(new Set(metrics.map(({ metric }) => metric)).size).toBe(1);
  });
});

describe('vehicle types', () => {
  const parts = {
    vehicleClasses: [
      b.vehicleClass('class'),
      b.vehicleClass('twin'),
      b.vehicleClass('slow', { time: { taskCoef: 2 } }),
    ],
    vehicleCostClasses: [b.costClass('costs'), b.costClass('twin'), b.costClass('dear', { fixedCost: 101 })],
    transitRules: [b.transitRule('rest', [[1, 2]]), b.transitRule('twin', [[1, 2]]), b.transitRule('long', [[1, 3]])],
    ...b.compartments({ low: 1 }),
  };
  const typesWith = (fields: any) => {
    const vehicles = [{}, fields].map((own, i) => b.vehicle(`v${i}`, { transitRuleIds: ['rest'], ...own }));
    return problemOf({ ...parts, vehicles }).vehicles;
  };

  test('go by content, not by id', () => {
    expect(typesWith({ classId: 'twin', costClassId: 'twin', transitRuleIds: ['twin'] })).toEqual([0, 0]);
  });

  test.each([
    { classId: 'slow' },
    { costClassId: 'dear' },
    { transitRuleIds: ['long'] },
    { compartmentSetId: 'set' },
    { capacity: 11 },
    { capacities: [] },
    { maxDuration: 0 },
    { start: 'A', end: 'D' },
    { end: null },
    { startWindows: [[0, 1]] },
    { endWindows: [[0, 100]] },
  ])('differ by %o', (fields) => {
    expect(typesWith(fields)).toEqual([0, 1]);
  });

  const vehicles = ['v', 'w', 'x', 'y'].map((id) => b.vehicle(id));

  test('are split by relations only where those tell vehicles apart', () => {
    const relations = [
      b.only('vehicleIds', 'v', 'w', 'v'),
      b.except('vehicleIds', 'x', 'y', 'unknown'),
      b.only('vehicleIds', 'v', 'w', 'x', 'y'),
      b.only('vehicleIds'),
      b.only('vehicleIds', 'unknown'),
    ];
    const jobs = relations.map((vehicleRelations, i) => b.single(`j${i}`, 'A', { vehicleRelations }));
    const problem = problemOf({ vehicles, jobs });
    expect(problem.vehicles).toEqual([0, 0, 1, 1]);
    expect(problem.jobs.map(({ vehicleTypes }) => vehicleTypes)).toEqual([
      { inclusive: true, members: new Set([0]) },
      { inclusive: false, members: new Set([1]) },
      undefined,
      undefined,
      { inclusive: true, members: new Set() },
    ]);
  });

  test('are split by attributes only where those come out differently', () => {
    const attributes = [
      b.locationAttribute('time', { quantity: 5 }),
      b.locationAttribute('time', { quantity: 5, vehicleId: 'w' }),
      b.locationAttribute('time', { quantity: 6, vehicleId: 'x' }),
      b.locationAttribute('time', { quantity: 6, vehicleId: 'y' }),
    ];
    const problem = problemOf({ vehicles, locations: [b.location('D'), b.location('A', { attributes })] });
    expect(problem.vehicles).toEqual([0, 0, 1, 1]);
    expect(problem.vehicleTypes[1].locationOverrides.get(A)![TIME].quantity).toBe(6);
  });

  test("triggers are pooled by value, ties as listed, and a vehicle's rules replace its class's", () => {
    const { problem, breakNames } = compile(
      b.optimise(
        b.model({
          transitRules: [
            b.transitRule('x', [
              [9, 1],
              [5, 2],
            ]),
            b.transitRule('y', [[5, 3]]),
          ],
          vehicleClasses: [b.vehicleClass('class', { transitRuleIds: ['x'] })],
          vehicles: [b.vehicle('v'), b.vehicle('w', { transitRuleIds: ['y', 'x'] })],
        }),
      ),
    );
    const names = problem.vehicleTypes.map(({ dimensions }, vehicle) =>
      dimensions[TIME].triggers.map(({ label, quantity }) => `${breakNames[vehicle][TIME][label]}=${quantity}`),
    );
    expect(names).toEqual([
      ['x_1=2', 'x_0=1'],
      ['y_0=3', 'x_1=2', 'x_0=1'],
    ]);
  });

  test("a group limit's coefficients follow the order of the set", () => {
    const { compartments } = problemOf({
      vehicles: [b.vehicle('v', { compartmentSetId: 'set' })],
      ...b.compartments({ low: 8, mid: 6, top: 4 }, [b.groupLimit({ top: 1, low: -1 }, 2)]),
    }).vehicleTypes[0];
    expect(compartments!.compartments[2]).toEqual({ index: 2, capacities: [Infinity, Infinity, 4] });
    expect(compartments!.groupLimits).toEqual([
      { dimension: LOAD, coefficients: [-1, 0, 1], limit: 2, afterEveryTask: false },
    ]);
  });
});

describe('sequences', () => {
  const model = b.model({
    jobs: [b.pair('1', 'D', 'B', { load: 1 }), b.single('a', 'A'), b.single('b', 'B')],
    vehicles: ['v', 'w', 'x', 'y'].map((id) => b.vehicle(id, { compartmentSetId: 'set' })),
    taskSequence: [b.sequence('y', 'a')],
    ...b.compartments({ low: 8, top: 4 }),
  });
  const routes = [
    b.sequence('x', 'p1 a d1', { lockedCount: 1, pinnedTaskIds: ['p1', 'd1'], compartmentId: ['', '', 'top'] }),
    b.sequence('w', '', { startedAt: 0 }),
    b.sequence('v', 'b', { lockedCount: 0 }),
  ];

  test('a committed vehicle is a type of its own', () => {
    const { problem, plan } = compile(b.reoptimise(model, routes));
    expect(plan).toEqual([
      { vehicle: 0, tasks: [3] },
      { vehicle: 2, tasks: [0, 2, 1], compartments: [1, NONE, 1] },
    ]);
    expect(problem.vehicles).toEqual([0, 1, 2, 0]);
    expect(problem.vehicleTypes.map(({ commitment }) => commitment)).toEqual([
      undefined,
      { locked: [], lockedCompartments: [], pinned: [], startedAt: 0 },
      { locked: [0], lockedCompartments: [1], pinned: [1], startedAt: undefined },
    ]);
  });

  test("the model's are used where the request has none", () => {
    expect(compile(b.evaluate(model, [])).plan).toEqual([{ vehicle: 3, tasks: [2] }]);
  });

  test('Optimise ignores them, but not `now`', () => {
    const { problem, plan } = compile(b.optimise(model, { routes, now: 7 }));
    expect([plan, problem.vehicles, problem.now]).toEqual([[], [0, 0, 0, 0], 7]);
  });
});
