import { describe, expect, test } from 'vitest';
import { at, HERE, MIDNIGHT, modelOf, read, small, square, stop, van } from './support.js';

const hour = (count: number) => MIDNIGHT + 3600 * count;
const withoutPaths = (model: unknown) => JSON.stringify(model, (key, value) => (key === 'path' ? undefined : value), 1);

test('what is absent or null is unlimited, free or the format’s default', () => {
  const input = {
    stops: [stop('a', { duration: null, quantity: null, precedes: null, custom_data: null })],
    vehicles: [{ id: 'v', speed: 4, start_location: null, capacity: { kg: null } }],
    defaults: null,
    options: null,
  };
  const unlimited = { endTime: Infinity, maxDuration: Infinity, maxDistance: Infinity, maxStops: Infinity };
  expect(modelOf(input)).toEqual({
    stops: [
      {
        id: 'a',
        path: 'stops[0]',
        isAlternate: false,
        location: HERE,
        duration: 0,
        quantities: [],
        windows: [],
        maxWait: Infinity,
        unplannedPenalty: 1e6,
        attributes: [],
        mixingItems: [],
      },
    ],
    vehicles: [
      {
        id: 'v',
        path: 'vehicles[0]',
        speed: 4,
        capacities: [],
        startLevels: [],
        utcOffsetSeconds: 0,
        ...unlimited,
        maxWait: Infinity,
        minStops: 0,
        attributes: [],
        durationMultiplier: 1,
        alternates: [],
        initialStops: [],
      },
    ],
    resources: [],
    precedences: [],
    stopGroups: [],
    durationGroups: [],
  });
});

test('every field reaches the model', () => {
  const a = {
    duration: 1,
    quantity: { kg: -2.5 },
    start_time_window: [at(9), at(10)],
    max_wait: 3,
    target_arrival_time: at(11),
    early_arrival_time_penalty: 4.5,
    late_arrival_time_penalty: 5,
    unplanned_penalty: 6,
    compatibility_attributes: ['cold'],
    precedes: [{ id: 'b', direct: true }],
    mixing_items: { tank: { name: 'oil', quantity: 7 } },
    custom_data: { note: [1] },
  };
  const v = {
    start_location: { lon: 0, lat: 0 },
    end_location: HERE,
    capacity: { l: 1, kg: 9 },
    start_level: { kg: 2 },
    start_time: '2030-01-01T08:00:00.5-03:30',
    end_time: at(20),
    max_duration: 11,
    max_distance: 12,
    max_stops: 13,
    max_wait: 14,
    min_stops: 2,
    min_stops_penalty: 15.5,
    activation_penalty: 16,
    compatibility_attributes: ['cold'],
    stop_duration_multiplier: 1.5,
    alternate_stops: ['x'],
    custom_data: 0,
    initial_stops: [{ id: 'x' }, { id: 'c', fixed: true }],
  };
  const model = modelOf(
    small({
      a,
      v,
      b: { succeeds: 'a', mixing_items: { tank: { name: 'oil', quantity: -7 } } },
      w: { capacity: 3 },
      alternate_stops: [stop('x')],
      stop_groups: [['c', 'a']],
      stop_weight: [1, 2, 3],
      cluster_capacities: [4, 5],
      duration_groups: [{ group: ['b', 'x'], duration: 17 }],
    }),
  );

  expect(model).toMatchObject({
    resources: ['l', 'kg', 'default'],
    precedences: [{ earlier: 0, later: 1, isDirect: true }],
    stopGroups: [[2, 0]],
    durationGroups: [{ stops: [1, 3], duration: 17 }],
  });
  expect(model.stops[0]).toMatchObject({
    duration: 1,
    quantities: [0, -2.5, 0],
    windows: [{ start: hour(9), end: hour(10) }],
    maxWait: 3,
    target: hour(11),
    earlyPenalty: 4.5,
    latePenalty: 5,
    unplannedPenalty: 6,
    attributes: ['cold'],
    mixingItems: [{ kind: 'tank', name: 'oil', quantity: 7 }],
    customData: { note: [1] },
    weight: 1,
  });
  expect(model.stops[3]).toMatchObject({ path: 'alternate_stops[0]', isAlternate: true, unplannedPenalty: 2e6 });
  expect(model.vehicles[0]).toMatchObject({
    start: { lon: 0, lat: 0 },
    end: HERE,
    capacities: [1, 9, 0],
    startLevels: [0, 2, 0],
    clusterCapacity: 4,
    startTime: hour(11.5) + 0.5,
    utcOffsetSeconds: -12_600,
    endTime: hour(20),
    maxDuration: 11,
    maxDistance: 12,
    maxStops: 13,
    maxWait: 14,
    minStops: 2,
    minStopsPenalty: 15.5,
    activationPenalty: 16,
    attributes: ['cold'],
    durationMultiplier: 1.5,
    alternates: [3],
    customData: 0,
    initialStops: [
      { stop: 3, isFixed: false, path: 'vehicles[0].initial_stops[0]' },
      { stop: 2, isFixed: true, path: 'vehicles[0].initial_stops[1]' },
    ],
  });
});

test('defaults fill in whole fields, yield to 0 and [], and skip alternates', () => {
  const { stops, vehicles } = modelOf(
    small({
      defaults: {
        stops: { duration: 60, quantity: { kg: -1, l: -2 }, compatibility_attributes: ['x'] },
        vehicles: { capacity: { kg: 5, l: 6 }, speed: 1, compatibility_attributes: ['x'] },
      },
      a: { duration: 0, quantity: { kg: -3 }, compatibility_attributes: [] },
      b: { duration: null, quantity: 0 },
      w: { capacity: { l: 7 }, speed: null },
      alternate_stops: [stop('x')],
    }),
  );
  expect(stops.map((it) => [it.duration, it.quantities, it.attributes])).toEqual([
    [0, [-3, 0], []],
    [60, [0, 0], ['x']],
    [60, [-1, -2], ['x']],
    [0, [0, 0], []],
  ]);
  expect(vehicles.map((it) => [it.speed, ...it.capacities])).toEqual([
    [10, 5, 6],
    [1, 0, 7],
  ]);
});

test.each([
  ['1970-01-01T01:00:00+01:00', 0],
  ['1970-01-01t00:00:01z', 1],
  ['1970-01-02 00:00:00Z', 86_400],
  ['1972-02-29T00:00:00Z', (730 + 59) * 86_400],
  ['0001-01-01T00:00:00Z', -719_162 * 86_400],
])('%s is a time', (text, seconds) => {
  expect(modelOf(small({ v: { start_time: text } })).vehicles[0].startTime).toBe(seconds);
});

test('windows that touch are one', () => {
  const windows = [9, 10, 12].map((from) => [at(from), at(from + 1)]);
  expect(modelOf(small({ a: { start_time_window: windows } })).stops[0].windows).toEqual([
    { start: hour(9), end: hour(11) },
    { start: hour(12), end: hour(13) },
  ]);
});

test('names that JavaScript objects have are plain text', () => {
  const model = modelOf(`{
    "stops": [{"id": "__proto__", "location": {"lon": 1, "lat": 2}, "quantity": {"__proto__": -1}, "precedes": "toString"},
              {"id": "toString", "location": {"lon": 1, "lat": 2}}],
    "vehicles": [{"id": "constructor", "speed": 1, "capacity": {"__proto__": 2, "valueOf": 3}}]}`);
  expect(model).toMatchObject({ resources: ['__proto__', 'valueOf'], precedences: [{ earlier: 0, later: 1 }] });
  expect(model.stops[0].quantities).toEqual([-1, 0]);
});

describe('duration_matrix', () => {
  const values = Float64Array.from(square(7).flat() as number[]);

  test('a plain one is shared, and spares the speed', () => {
    const { vehicles, distances } = modelOf(
      small({ v: { speed: null }, duration_matrix: square(7), distance_matrix: square(7, () => 0.1) }),
    );
    expect(vehicles[0].durations).toEqual({ usual: { size: 7, values }, frames: [] });
    expect(vehicles[1].durations).toBe(vehicles[0].durations);
    expect([vehicles[0].speed, distances?.values[48]]).toEqual([undefined, 0.1]);
  });

  test('frames are put in order', () => {
    const frames = [
      { start_time: at(10), end_time: at(11), scaling_factor: 2 },
      { start_time: at(9), end_time: at(10), matrix: square(7) },
    ];
    const input = small({ duration_matrix: { default_matrix: square(7), matrix_time_frames: frames } });
    expect(modelOf(input).vehicles[1].durations?.frames).toEqual([
      { start: hour(9), end: hour(10), matrix: { size: 7, values } },
      { start: hour(10), end: hour(11), factor: 2 },
    ]);
  });

  test('a list gives each vehicle its own', () => {
    const tables = ['w', 'v'].map((id, cell) => ({ vehicle_ids: [id], default_matrix: square(7, () => cell) }));
    const { vehicles } = modelOf(small({ duration_matrix: tables }));
    expect(vehicles.map((it) => it.durations?.usual.values[1])).toEqual([1, 0]);
  });
});

describe('older forms', () => {
  test('each older spelling means the present one, in defaults too', () => {
    const older = {
      defaults: { stops: { stop_duration: 5 }, vehicles: { start: HERE, shift_start: at(8) } },
      stops: [
        {
          id: 'a',
          position: HERE,
          hard_window: [at(9), at(10)],
          unassigned_penalty: 7,
          target_time: at(9),
          earliness_penalty: 1,
          lateness_penalty: 2,
        },
      ],
      vehicles: [{ id: 'v', speed: 10, end: HERE, shift_end: at(12), initialization_cost: 3, backlog: ['a'] }],
    };
    const a = {
      duration: 5,
      start_time_window: [at(9), at(10)],
      unplanned_penalty: 7,
      target_arrival_time: at(9),
      early_arrival_time_penalty: 1,
      late_arrival_time_penalty: 2,
    };
    const v = { start_location: HERE, end_location: HERE, end_time: at(12), activation_penalty: 3 };
    const present = {
      stops: [stop('a', a)],
      vehicles: [van('v', { ...v, initial_stops: [{ id: 'a', fixed: true }] })],
    };
    expect(withoutPaths(modelOf(older))).toBe(withoutPaths(modelOf(present)));
  });

  test('columns mean the fields that they stand for', () => {
    const columnar = small({
      vehicles: ['v', 'w'],
      starts: [HERE, {}],
      ends: [null, HERE],
      capacities: [5, 6],
      velocities: [3, null],
      initialization_costs: [7, null],
      shifts: [{ start: at(8), end: at(18) }, { start: at(8) }],
      duration_limits: [8, null],
      distance_limits: [9, null],
      quantities: [-1, 1, 0],
      penalties: [10, null, 0],
      windows: [{ time_window: { start: at(9), end: at(10) }, max_wait: -1 }, { max_wait: 30 }, {}],
      precedences: [{ pick_up: 'a', drop_off: 'b' }],
      groups: [['b', 'a']],
      service_times: [{ id: 'b', duration: 11 }],
      service_groups: [{ group: ['c'], duration: 12 }],
      vehicle_attributes: [{ id: 'w', attributes: ['x'] }],
      stop_attributes: [{ id: 'c', attributes: ['x'] }],
      backlogs: [{ vehicle_id: 'w', stops: ['c'] }],
    });
    const present = small({
      a: { quantity: -1, unplanned_penalty: 10, start_time_window: [at(9), at(10)], precedes: 'b' },
      b: { quantity: 1, max_wait: 30, duration: 11 },
      c: { unplanned_penalty: 0, compatibility_attributes: ['x'] },
      v: {
        start_location: HERE,
        capacity: 5,
        speed: 3,
        activation_penalty: 7,
        end_time: at(18),
        max_duration: 8,
        max_distance: 9,
      },
      w: { end_location: HERE, capacity: 6, compatibility_attributes: ['x'], backlog: ['c'] },
      stop_groups: [['b', 'a']],
      duration_groups: [{ group: ['c'], duration: 12 }],
    });
    expect(withoutPaths(modelOf(columnar))).toBe(withoutPaths(modelOf(present)));
  });

  test('columnar alternates move behind the other stops, and take their columns and cells along', () => {
    const { stops, vehicles, distances } = modelOf(
      small({
        vehicles: ['v'],
        alternate_stops: [{ id: 'v', stops: ['a'] }],
        penalties: [1, 2, 3],
        distance_matrix: square(5),
        limits: [{ measure: square(5), value: 9.5 }],
      }),
    );
    expect(stops.map((it) => [it.id, it.isAlternate, it.unplannedPenalty])).toEqual([
      ['b', false, 2],
      ['c', false, 3],
      ['a', true, 1],
    ]);
    expect([...distances!.values.subarray(10, 20)]).toEqual([1, 2, 0, 3, 4, 31, 32, 30, 33, 34]);
    expect(vehicles[0]).toMatchObject({ alternates: [2], limit: { measure: distances, value: 9.5 } });
  });

  test('with a road map no speed is needed, and none is assumed', () => {
    for (const vehicles of [['v'], [{ id: 'v' }]]) {
      expect(modelOf(small({ vehicles }), { hasRoads: true }).vehicles[0].speed).toBeUndefined();
    }
  });
});

describe('the request', () => {
  test('its settings win over the input’s options', () => {
    const options = { solve: { duration: '1s', iterations: 5 } };
    const { reading } = read(small({ options }), { settings: { 'limits.duration': '2s' } });
    expect(reading?.options.solve).toMatchObject({ duration: 2e9, iterations: 5, parallel_runs: -1 });
    expect(['solve.iterations', 'solve.parallel_runs'].map(reading!.isGiven)).toEqual([true, false]);
  });

  test('its routes are by vehicle, and may be those of an output', () => {
    const routes = [{ vehicleId: 'w', stopIds: ['w-start', 'c', 'a', 'w-end'] }];
    expect(read(small(), { request: { solveType: 'Evaluate', routes } }).reading?.plan?.routes).toEqual([[], [2, 0]]);
    expect(read(small(), { request: { routes } })).toMatchObject({
      reading: { plan: undefined },
      warnings: ['routes: has no effect on Optimise; use ReOptimise'],
    });
  });
});
