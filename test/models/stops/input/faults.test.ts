import { expect, test } from 'vitest';
import { at, HERE, read, small, square, stop, van } from './support.js';

const windows = (...hours: number[][]) => ({ a: { start_time_window: hours.map((pair) => pair.map(at)) } });
const oil = (quantity: number, name = 'oil') => ({ mixing_items: { tank: { name, quantity } } });
const initial = (...ids: string[]) => ({ initial_stops: ids.map((id) => ({ id })) });
const frame = (from: number, to: number, fields = {}) => ({ start_time: at(from), end_time: at(to), ...fields });
const framed = (...frames: object[]) => ({
  duration_matrix: { default_matrix: square(7), matrix_time_frames: frames },
});
const tables = (...ids: unknown[]) => ({
  duration_matrix: ids.map((it) => ({ default_matrix: square(7), vehicle_ids: it })),
});
const withCell = (cell: unknown) => square(7, (from, to) => (from === 1 && to === 2 ? cell : 1));
const XY = { alternate_stops: [stop('x'), stop('y')] };
const FRAME = 'duration_matrix.matrix_time_frames';

/** Each is one change to a sound input, and the start of the one error that it brings. */
const FAULTS: [object, string][] = [
  [{ stops: [] }, 'stops: must list at least one stop'],
  [{ stops: null }, 'stops: is required'],
  [{ vehicles: [] }, 'vehicles: must list at least one vehicle'],
  [{ vehicles: {} }, 'vehicles: must be a list, not an object'],
  [{ vehicles: [null] }, 'vehicles[0]: must be an object, not null'],
  [{ a: { id: null } }, 'stops[0].id: is required'],
  [{ a: { id: '' } }, 'stops[0].id: must not be empty'],
  [{ v: { id: 7 } }, 'vehicles[0].id: must be text in quotes; got 7'],
  [{ c: { id: 'a' } }, 'stops[2].id ("a"): must be unique, but stops[0] has the same id'],
  [{ w: { id: 'v' } }, 'vehicles[1].id ("v"): must be unique'],
  [{ alternate_stops: [stop('b')] }, 'alternate_stops[0].id ("b"): must be unique'],
  [{ b: { location: null } }, 'stops[1].location ("b"): is required'],
  [{ b: { location: { lon: 1 } } }, 'stops[1].location.lat ("b"): is required'],
  [{ b: { location: { lon: 35, lat: 139 } } }, 'stops[1].location.lat ("b"): is out of range'],
  [{ v: { end_location: [7, 51] } }, 'vehicles[0].end_location ("v"): must be an object, not a list of 2'],
  [{ a: { duration: '5' } }, 'stops[0].duration ("a"): must be a number, without quotes; got "5"'],
  [{ a: { duration: 1.5 } }, 'stops[0].duration ("a"): must be a whole number; got 1.5'],
  [{ a: { unplanned_penalty: 1e39 } }, 'stops[0].unplanned_penalty ("a"): must be a number within'],
  [{ defaults: { stops: { duration: -1 } } }, 'defaults.stops.duration: must not be negative; got -1'],
  [{ a: { late_arrival_time_penalty: -1 } }, 'stops[0].late_arrival_time_penalty ("a"): must not be negative'],
  [{ v: { max_stops: -1 } }, 'vehicles[0].max_stops ("v"): must not be negative'],
  [{ v: { start_time: '8:00' } }, 'vehicles[0].start_time ("v"): must be an RFC 3339 time'],
  [{ v: { start_time: '2030-01-01T08:00:00' } }, 'vehicles[0].start_time ("v"): must end in Z or in an offset'],
  [{ v: { end_time: '2100-02-29T08:00:00Z' } }, 'vehicles[0].end_time ("v"): must be on a day that the calendar has'],
  [{ a: { compatibility_attributes: ['x', 'x'] } }, 'stops[0].compatibility_attributes[1] ("a"): must not repeat'],
  [{ v: { speed: 0 } }, 'vehicles[0].speed ("v"): must be above 0'],
  [{ v: { speed: null } }, 'vehicles[0].speed ("v"): is required'],
  [{ v: { end_time: at(7) } }, 'vehicles[0].end_time ("v"): must not be before'],
  [{ a: { position: HERE } }, 'stops[0].position ("a"): must not be given together with stops[0].location'],
  [{ vehicles: ['v', 'w'], capacities: [1] }, 'capacities: must have a value for each vehicle, 2 in all, but has 1'],
  [{ vehicles: ['v'], penalties: [1, -1, 1] }, 'penalties[1] ("b"): must not be negative'],
  [
    { vehicles: ['v'], a: { duration: 1 }, service_times: [{ id: 'a', duration: 1 }] },
    'service_times[0].duration: must not',
  ],
  [{ vehicles: ['v'], backlogs: [{ id: 'z', stops: [] }] }, 'backlogs[0].id: must name a vehicle'],
  [{ stop_weight: [1, 1, 1] }, 'cluster_capacities: is required'],
  [windows(), 'stops[0].start_time_window ("a"): must be a pair of times, or a list of such pairs, not an empty list'],
  [windows([9, 10, 11]), 'stops[0].start_time_window[0] ("a"): must be a pair of times'],
  [windows([9, 9]), 'stops[0].start_time_window[0][1] ("a"): must be after the start'],
  [windows([9, 11], [10, 12]), 'stops[0].start_time_window[1] ("a"): must not overlap'],
  [windows([11, 12], [9, 10]), 'stops[0].start_time_window[1] ("a"): must not come before'],
  [{ ...windows([9, 10]), w: { start_time: null } }, 'vehicles[1].start_time ("w"): is required where stops have'],
  [{ v: { capacity: { 'dry ice': -1 } } }, 'vehicles[0].capacity["dry ice"] ("v"): must not be negative'],
  [{ v: { capacity: '5', start_level: 1 }, a: { quantity: 1 } }, 'vehicles[0].capacity ("v"): must be a number, or'],
  [{ v: { capacity: 1, start_level: -1 } }, 'vehicles[0].start_level ("v"): must not be negative'],
  [
    { v: { start_level: { kg: 1 } } },
    'vehicles[0].start_level.kg ("v"): needs the vehicle to have a capacity for "kg"',
  ],
  [
    { defaults: { vehicles: { capacity: 5, start_level: 4 } }, w: { capacity: 3 } },
    'defaults.vehicles.start_level ("w"): must not be above the vehicle\'s capacity, 3; got 4',
  ],
  [{ v: { capacity: 1 }, a: { quantity: { kg: -1 } } }, 'stops[0].quantity.kg ("a"): needs a vehicle with a capacity'],
  [
    { v: { capacity: 1 }, b: { quantity: 1 } },
    'stops[1].quantity ("b"): every stop with a quantity of "default" unloads',
  ],
  [
    { v: { capacity: 1, start_level: 1 }, b: { quantity: -1 } },
    'stops[1].quantity ("b"): every stop with a quantity of "default" loads',
  ],
  [{ options: { 'model.constraints.disable.capacities': ['kg'] } }, 'model.constraints.disable.capacities: must name'],
  [
    { options: { 'model.objectives.capacities': 'name=kg;factor=1;offset=0' } },
    'model.objectives.capacities: must name',
  ],
  [{ options: { 'model.objectives.capacities': 'kg' } }, 'model.objectives.capacities: must be like'],
  [
    { options: { solve: { duraton: '1s' } } },
    'options.solve.duraton: is not an option; did you mean "solve.duration"?',
  ],
  [{ a: { precedes: 'z' } }, 'stops[0].precedes ("a"): must name a stop of the input, but this id is unknown; got "z"'],
  [{ a: { succeeds: [{ id: 'a' }] } }, 'stops[0].succeeds[0].id ("a"): must not link a stop to itself'],
  [{ ...XY, a: { precedes: 'x' } }, 'stops[0].precedes ("a"): must not name an alternate stop'],
  [{ alternate_stops: [stop('x', { precedes: 'a' })] }, 'alternate_stops[0].precedes ("x"): is not allowed'],
  [
    { a: { precedes: 'b', succeeds: 'c' }, b: { precedes: ['c'] } },
    'stops[0].succeeds ("a"): closes a cycle, in which each stop must come before the next: "a", "b", "c"',
  ],
  [
    { a: { precedes: ['b', 'c'].map((id) => ({ id, direct: true })) } },
    'stops[0].precedes[1].id ("a"): gives "a" two direct successors',
  ],
  [
    { a: { succeeds: ['b', 'c'].map((id) => ({ id, direct: true })) } },
    'stops[0].succeeds[1].id ("a"): gives "a" two direct predecessors',
  ],
  [{ stop_groups: [['a', 'a']] }, 'stop_groups[0][1]: must not repeat'],
  [{ stop_groups: [['a', 'z']] }, 'stop_groups[0][1]: must name a stop'],
  [{ ...XY, stop_groups: [['a', 'x']] }, 'stop_groups[0][1]: must not name an alternate stop'],
  [
    { duration_groups: [1, 2].map((duration) => ({ group: ['a'], duration })) },
    'duration_groups[1].group[0]: must not be in two',
  ],
  [{ v: { alternate_stops: ['a'] } }, 'vehicles[0].alternate_stops[0] ("v"): must name one of alternate_stops'],
  [{ v: initial('z') }, 'vehicles[0].initial_stops[0] ("v"): must name a stop'],
  [{ v: initial('a', 'a') }, 'vehicles[0].initial_stops[1] ("v"): must not repeat'],
  [{ v: initial('a'), w: initial('a') }, 'vehicles[1].initial_stops[0] ("w"): must be on one vehicle only, but "v"'],
  [{ a: { precedes: 'b' }, v: initial('b') }, 'vehicles[0].initial_stops[0] ("v"): needs "a" among'],
  [{ a: { precedes: 'b' }, v: initial('a'), w: initial('b') }, 'vehicles[0].initial_stops[0] ("v"): needs "b" among'],
  [{ a: { precedes: 'b' }, v: initial('b', 'a') }, 'vehicles[0].initial_stops[1] ("v"): must come before "b"'],
  [{ ...XY, v: initial('x') }, 'vehicles[0].initial_stops[0] ("v"): must be among the vehicle\'s alternate_stops'],
  [
    { ...XY, v: { alternate_stops: ['x', 'y'], ...initial('x', 'y') } },
    'vehicles[0].initial_stops[1] ("v"): is a second',
  ],
  [{ a: { mixing_items: { tank: { quantity: 1 } } } }, 'stops[0].mixing_items.tank.name ("a"): is required'],
  [{ a: oil(0) }, 'stops[0].mixing_items.tank.quantity ("a"): must not be 0'],
  [
    { a: oil(1), b: oil(-1), v: {}, c: { succeeds: ['a', 'b'], ...oil(2) } },
    'stops[0].mixing_items.tank ("a"): must sum to 0',
  ],
  [{ a: { ...oil(1), precedes: 'b' }, b: oil(-1, 'milk') }, 'stops[1].mixing_items.tank.name ("b"): must be "oil"'],
  [framed(frame(9, 10)), `${FRAME}[0]: must have a matrix or a scaling_factor`],
  [
    framed(frame(9, 10, { scaling_factor: 2, matrix: square(7) })),
    `${FRAME}[0]: must have a matrix or a scaling_factor, but`,
  ],
  [framed(frame(9, 10, { scaling_factor: 0 })), `${FRAME}[0].scaling_factor: must be above 0`],
  [framed(frame(9, 9, { scaling_factor: 2 })), `${FRAME}[0].end_time: must be after the start`],
  [
    framed(...[10, 9].map((from) => frame(from, 11, { scaling_factor: 2 }))),
    `${FRAME}[0]: must not overlap ${FRAME}[1]`,
  ],
  [framed(frame(9, 10, { matrix: square(6) })), `${FRAME}[0].matrix: must have 7 rows`],
  [{ duration_matrix: tables(['v']).duration_matrix[0] }, 'duration_matrix.vehicle_ids: is allowed only'],
  [tables(['v']), 'duration_matrix ("w"): must name every vehicle'],
  [tables(['v', 'w'], ['w']), 'duration_matrix[1].vehicle_ids[0]: must have one matrix only'],
  [tables(['v', 'w'], null), 'duration_matrix[1].vehicle_ids: is required'],
  [
    { duration_matrix: [] },
    'duration_matrix: must have 7 rows, for 3 stops, and then the start and end of 2 vehicles, but has 0',
  ],
  [{ ...XY, distance_matrix: square(7) }, 'distance_matrix: must have 9 rows'],
  [{ distance_matrix: square(7).with(3, [1]) }, 'distance_matrix[3]: must have 7 cells'],
  [{ distance_matrix: withCell(-1) }, 'distance_matrix[1][2]: must not be negative'],
  [{ duration_matrix: withCell(null) }, 'duration_matrix[1][2]: must be a number, not null'],
];

test.each(FAULTS.map(([change, error]) => ({ change, error })))('$error', ({ change, error }) => {
  expect(read(small(change)).errors.map((found) => found.slice(0, error.length))).toEqual([error]);
});

test('all faults come at once, and a flood of them is counted', () => {
  const input = small({ a: { duration: -1, precedes: 'z' }, w: { speed: null }, stop_groups: [['b', 'b']] });
  expect(read(input, { settings: { 'solve.duration': 'soon' } }).errors).toHaveLength(5);
  const { errors } = read({
    ...small(),
    vehicles: ['u', 'v', 'w', 'x'].map((id) => van(id)),
    distance_matrix: square(11, () => -1),
  });
  expect([errors.length, errors.at(-1)]).toEqual([101, 'distance_matrix[*][*]: has 21 more errors, not listed']);
});

test.each([
  ['model.validate.disable.start_time', { ...windows([9, 10]), w: { start_time: null } }],
  ['model.validate.disable.resources', { v: { capacity: 1 }, b: { quantity: 1 } }],
  ['model.constraints.disable.precedence', { a: { precedes: 'b' }, v: initial('b') }],
])('%s waives its check', (name, change) => {
  expect(read(small(change), { settings: { [name]: 'true' } }).errors).toEqual([]);
});

test('the optional checks of a matrix pass over slots with no location', () => {
  const check = (cell: number, tolerance = '20') =>
    read(
      small({
        c: { location: { lon: 8, lat: 51 } },
        distance_matrix: square(7, (from, to) => (from > 2 ? 0 : from === 1 && to === 2 ? cell : 90)),
      }),
      {
        settings: {
          'model.validate.enable.matrix': 'true',
          'model.validate.enable.matrix_asymmetry_tolerance': tolerance,
        },
      },
    ).errors;
  // 110 and 90 differ by just 20% of their mean.
  expect([...check(110), ...check(111, '25')]).toEqual([]);
  expect(check(111)).toEqual(['distance_matrix[1][2]: must be within 20% of the opposite cell, which is 90; got 111']);
  expect(check(0)).toEqual(['distance_matrix[1][2]: must not be 0 between different places']);
});

test('a plan must name what there is, each once', () => {
  const routes = [
    { vehicleId: 'v', stopIds: ['a', 'a', 'z'] },
    { vehicleId: 'w', stopIds: ['a', 'x'] },
    ...['w', 'u', undefined].map((vehicleId) => ({ vehicleId })),
  ];
  expect(
    read(small(XY), { request: { solveType: 'Evaluate', routes } }).errors.map((it) => it.split(/[ :]/)[0]),
  ).toEqual([
    'routes[0].stopIds[1]',
    'routes[0].stopIds[2]',
    'routes[1].stopIds[0]',
    'routes[1].stopIds[1]',
    'routes[2].vehicleId',
    'routes[3].vehicleId',
    'routes[4].vehicleId',
  ]);
});

test.each([
  [{ a: { duraton: 5 } }, 'stops[0].duraton ("a"): is not a known field, and is ignored; did you mean "duration"?'],
  [{ stopGroups: [] }, 'stopGroups: is not a known field, and is ignored; did you mean "stop_groups"?'],
  [{ defaults: { stops: { precedes: 'a' } } }, 'defaults.stops.precedes: cannot have a default, and is ignored'],
  [
    { a: { late_arrival_time_penalty: 1 } },
    'stops[0].late_arrival_time_penalty ("a"): has no effect without a target_arrival_time',
  ],
  [
    { a: { compatibility_attributes: ['Cold'] }, v: { compatibility_attributes: ['cold'] } },
    'stops[0].compatibility_attributes ("a"): has none that a vehicle offers, so the stop is left out; got "Cold"',
  ],
  [{ v: { min_stops: 2 } }, 'vehicles[0].min_stops ("v"): has no effect without a min_stops_penalty'],
  [{ v: { min_stops_penalty: 2 } }, 'vehicles[0].min_stops_penalty ("v"): has no effect without a min_stops'],
  [{ options: { check: { duration: '5s' } } }, 'check.duration: has no effect while check.verbosity is off'],
  [
    { options: { solve: { duration: 10 } } },
    'solve.duration: is next to no time: a bare number is nanoseconds, so give a unit, as in "10s"; got 10',
  ],
  [
    { options: { 'model.validate.enable.matrix_asymmetry_tolerance': 5 } },
    'model.validate.enable.matrix_asymmetry_tolerance: has no effect without model.validate.enable.matrix',
  ],
  [
    { v: { start_time: null, end_time: at(9) } },
    'vehicles[0].start_time ("v"): is absent, so the vehicle leaves at 1970-01-01T00:00:00Z',
  ],
])('warns of %j', (change, warning) => {
  expect(read(small(change))).toMatchObject({ errors: [], warnings: [warning] });
});

test('a host of different unknown fields is counted', () => {
  const fields = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`field${i}`, 1]));
  const { warnings } = read(small({ a: fields }));
  expect([warnings.length, warnings.at(-1)]).toEqual([201, 'input: has 100 more warnings, not listed']);
});

test('a chain may hold very many stops', () => {
  const stops = Array.from({ length: 20_000 }, (_, i) => stop(`s${i}`, { precedes: `s${(i + 1) % 20_000}` }));
  expect(read(small({ stops })).errors).toEqual([expect.stringMatching(/closes a cycle.*"s9" and 19990 more$/)]);
});
