import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restoreNumbers } from '../../../../src/models/stops/input/index.js';
import { at, modelOf, read, small, square, stop } from './support.js';

const withData = (json: string) =>
  JSON.stringify(small({ a: { custom_data: '@', duration: 5 } })).replace('"@"', () => json);

test('comments and a byte-order mark are passed over, but not within strings', () => {
  const text = `\uFEFF// a "plan\r\n${withData('/* "x": [ */ ["//a", /**/ "\\"/*b*/\\\\"] // }\r')} // end`;
  expect(modelOf(text).stops[0].customData).toEqual(['//a', '"/*b*/\\']);
});

test('any JSON is custom data', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4 }), (json) => {
      const { customData = null, duration } = modelOf(withData(json)).stops[0];
      expect([restoreNumbers(JSON.stringify(customData)), duration]).toEqual([JSON.stringify(JSON.parse(json)), 5]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('numbers that a double cannot hold survive in custom data', () => {
  const json =
    '{"id":9007199254740993,"custom_data":[-123456789012345678901234567890,1e999,0.1000000000000000000001,7]}';
  const text = withData(json).replace('"duration":5', '"duration":5.000000000000000000');
  const [{ customData, duration }] = modelOf(text).stops;
  expect([restoreNumbers(JSON.stringify(customData)), duration]).toEqual([json, 5]);
});

test.each([
  [' ', 'input: is empty'],
  ['[]', 'input: must be an object with stops and vehicles, not an empty list'],
  ['/* a */\n{"stops": [1,]}', 'input:2:14: expected a value; a comma may not follow the last one'],
  ['{"stops": [], "st\\u006fps": []}', 'input:1:15: a key may appear only once'],
  ['{"stops": [', 'input:1:12: the file ends before the JSON does'],
  ['{} /* and', 'input:1:4: the comment has no end'],
  ['{"custom_data": 012345678901234567890}', 'input:1:18: expected a comma'],
])('%j is refused', (text, error) => {
  expect(read(text).errors.map((found) => found.slice(0, error.length))).toEqual([error]);
});

const alternates = { alternate_stops: [stop('x')], defaults: { vehicles: { alternate_stops: ['x'] } } };
const frames = [{ start_time: at(9), end_time: at(10), matrix: square(7) }];

test.each([
  ['maxTasks', 3, {}],
  ['maxTasks', 5, alternates],
  ['maxVehicles', 2, {}],
  [
    'maxMatrixCells',
    147,
    { distance_matrix: square(7), duration_matrix: { default_matrix: square(7), matrix_time_frames: frames } },
  ],
  ['maxCapacityDimensions', 3, { v: { capacity: 1 }, w: { capacity: { kg: 1, l: 1 } } }],
  ['maxNesting', 5, { custom_data: [[[[]]]] }],
  ['maxTimeLimitSeconds', 60, { options: { solve: { duration: '1m' } } }],
  ['maxThreads', 4, { options: { solve: { parallel_runs: 4 } } }],
])('%s of %d is just enough', (limit, amount, change) => {
  modelOf(small(change), { limits: { [limit]: amount } });
  expect(() => read(small(change), { limits: { [limit]: amount - 1 } })).toThrow(
    expect.objectContaining({ code: 'exhausted', message: expect.stringContaining('is past the limit') }),
  );
});

test('a limit is enforced before the text is parsed', () => {
  expect(() => read('{"stops": [?, ?, ?]}', { limits: { maxTasks: 2 } })).toThrow('maxTasks');
});

test('no damage to an input is more than an error', () => {
  const sound = small({
    ...alternates,
    a: {
      quantity: { kg: -1 },
      start_time_window: [[at(9), at(10)]],
      precedes: [{ id: 'b' }],
      mixing_items: { k: { name: 'n', quantity: 1 } },
    },
    b: { mixing_items: { k: { name: 'n', quantity: -1 } } },
    v: { capacity: { kg: 2 }, start_level: { kg: 1 }, initial_stops: [{ id: 'a' }, { id: 'b' }] },
    stop_groups: [['a', 'c']],
    duration_groups: [{ group: ['c'], duration: 1 }],
    options: { 'model.validate.enable.matrix': true },
    duration_matrix: [
      {
        vehicle_ids: ['v', 'w'],
        default_matrix: square(8, () => 1),
        matrix_time_frames: [{ start_time: at(9), end_time: at(10), scaling_factor: 2 }],
      },
    ],
  });
  const columnar = small({
    vehicles: ['v'],
    alternate_stops: [{ id: 'v', stops: ['c'] }],
    shifts: [{ start: at(8) }],
    capacities: [1],
    windows: [{ time_window: { start: at(9), end: at(10) } }, {}, {}],
    limits: [{ measure: square(5), value: 1 }],
    precedences: [{ pick_up: 'a', drop_off: 'b' }],
    backlogs: [{ id: 'v', stops: ['c'] }],
    stop_weight: [1, 1, 1],
    cluster_capacities: [3],
  });
  function* damaged(json: any): Generator {
    yield* [null, true, -1, 'a', '', [], [[]], {}];
    if (typeof json !== 'object') return;
    for (const key of Object.keys(json).slice(0, Array.isArray(json) ? 2 : undefined)) {
      for (const part of damaged(json[key])) yield Object.assign(structuredClone(json), { [key]: part });
    }
  }
  for (const input of [sound, columnar].map((it) => JSON.parse(JSON.stringify(it)))) {
    modelOf(input);
    for (const variant of damaged(input)) {
      const { reading } = read(JSON.stringify(variant));
      for (const { id, location } of reading?.model.stops ?? [])
        expect([typeof id, typeof location.lon]).toEqual(['string', 'number']);
    }
  }
});
