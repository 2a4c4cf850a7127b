import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { OptionTable } from '../../src/base/settings/table.js';
import { STOPS_OPTIONS } from '../../src/models/stops/options.js';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { serve } from '../e2e/support/service.js';
import { routesIn, street } from './support.js';

const folder = scratchFolder();
const file = (name: string) => join(folder, name);
const IN_ORDER = [['a', 'b', 'café']];
const BACKWARDS = { initial_stops: [{ id: 'café' }, { id: 'b' }, { id: 'a' }] };
const BRIEFLY = { SOLVE_ITERATIONS: '20', SOLVE_RUN_DETERMINISTICALLY: 'true' };

function run(args: string[], input: object | string = street(), env = {}) {
  const content = typeof input === 'string' || input instanceof Uint8Array ? input : JSON.stringify(input);
  return dray(args, { input: content, env: { ...BRIEFLY, ...env } }).done;
}

async function solved(flags: string[], input?: object | string, env = {}) {
  const { code, stdout, stderr } = await run(['solve', ...flags], input, env);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.not.stringContaining('error') });
  return JSON.parse(stdout);
}

const valueOf = (output: any) => output.solutions.at(-1).objective.value;

function town(stops: number) {
  const location = (i: number) => ({ lon: 7 + ((i * 37) % 101) / 1000, lat: 51 + ((i * i) % 103) / 1000 });
  return {
    defaults: { vehicles: { speed: 10, capacity: 1, max_stops: stops / 3, start_location: location(0) } },
    stops: Array.from({ length: stops }, (_, i) => ({ id: `s${i}`, location: location(i) })),
    vehicles: ['u', 'v', 'w', 'x'].map((id) => ({ id })),
  };
}

test("prints the format's output, with comments left out and long numbers kept", async () => {
  const text = JSON.stringify(street()).replace('"capacity"', '"custom_data":12345678901234567890,"capacity"');
  const { stdout } = await run(['solve'], `// Monday\n${text}`);
  const output = JSON.parse(stdout);
  expect(Object.keys(output)).toEqual(['version', 'options', 'solutions', 'statistics']);
  expect([routesIn(output), valueOf(output), output.solutions.length]).toEqual([IN_ORDER, 300, 1]);
  expect(stdout).toContain('"custom_data":12345678901234567890');
});

test.each([
  ['UTF-16', Buffer.from(`\uFEFF/* Monday */\r\n${JSON.stringify(street())}`, 'utf16le')],
  ['Windows-1252', Buffer.from(JSON.stringify(street()), 'latin1')],
])('knows the format in %s, whatever the name of its file', async (name, bytes) => {
  writeFileSync(file(name), bytes);
  expect(routesIn(await solved([file(name)]))).toEqual(IN_ORDER);
});

test('reads the columnar form', async () => {
  const stops = [{ id: 'north', position: { lon: 7, lat: 52 } }];
  const output = await solved([], { stops, vehicles: ['van'], starts: [{ lon: 7, lat: 51 }], velocities: [20] });
  expect(valueOf(output)).toBeCloseTo(111_194.9266 / 20, 3);
});

describe('options', () => {
  test("a flag wins over a variable, and that over the input's own", async () => {
    const input = street({}, { options: { model: { objectives: { vehicles_duration: 2 } } } });
    const env = { MODEL_OBJECTIVES_VEHICLES_DURATION: '3' };
    const outputs = [
      solved([], input),
      solved([], input, env),
      solved(['-model.objectives.vehiclesduration', '4'], input, env),
    ];
    expect((await Promise.all(outputs)).map(valueOf)).toEqual([600, 900, 1200]);
  });

  test('every one can be a flag, is in the help, and shows in the output', async () => {
    const TEXTS: Record<string, string> = {
      verbosity: 'low',
      method: 'cluster',
      capacities: 'name=default;factor=1;offset=0',
    };
    const typed = { boolean: true, integer: 2, number: 2.5, duration: 2e9, list: ['default'] };
    const given = new OptionTable(STOPS_OPTIONS).options.map(({ name, spec: { type } }) => {
      return [name, type === 'string' ? TEXTS[name.split('.').at(-1)!] : typed[type]] as const;
    });
    const [output, { stdout }] = await Promise.all([
      solved(
        given.map(([name, value]) => `--${name}=${String(value)}`),
        town(3),
      ),
      run(['solve', '--model=stops', '--help']),
    ]);
    for (const [name, value] of given) {
      expect(output.options).toHaveProperty(name, value);
      expect(stdout).toContain(`--${name}`);
    }
    expect(output.statistics).not.toHaveProperty('series_data');
  });

  test('a flag of either spelling wins over a variable of the other', async () => {
    const env = { SOLVE_DURATION: '7s', DRAY_THREADS: '3' };
    const { options } = await solved(['--time=9s', '-solve.parallel_runs=1'], street(), env);
    expect(options.solve).toMatchObject({ duration: 9e9, parallel_runs: 1 });
  });
});

test('evaluates the initial stops, and improves on them', async () => {
  const [evaluated, improved] = await Promise.all([
    solved(['--mode=evaluate'], street({ ...BACKWARDS, capacity: 2 })),
    solved(['--mode=reoptimise'], street(BACKWARDS)),
  ]);
  expect([valueOf(evaluated), valueOf(improved)]).toEqual([500, 300]);
  expect(evaluated.infeasibilities).toMatchObject([{ stopId: 'a', constraint: 'capacity_default', value: 3 }]);
});

test('takes a whole request, whose settings give way to flags', async () => {
  const request = {
    input: JSON.stringify(street()),
    solveType: 'Evaluate',
    routes: [{ vehicleId: 'van', stopIds: ['café', 'b', 'a'] }],
    settings: [{ name: 'model.objectives.vehicles_duration', value: '2' }],
  };
  expect(valueOf(await solved(['--model=stops', '-model.objectives.vehicles_duration=3'], request))).toBe(1500);
});

test('gives all the improving solutions, and no heartbeat among them', async () => {
  const request = { input: JSON.stringify(town(90)), options: { heartbeatSeconds: 0.001, minIntervalSeconds: 0.02 } };
  const output = await solved(['--model=stops', '--iterations=1500', '-runner.output.solutions', 'all'], request);
  const values = output.solutions.map(({ objective }: any) => objective.value);
  expect(values.length).toBeGreaterThan(1);
  expect(values).toEqual([...new Set<number>(values)].sort((a, b) => b - a));
  expect(values.at(-1)).toBe(output.statistics.result.value);
});

test('gives the same plan for the same seed here and on a server, which keeps it in the same form', async () => {
  const server = `--server=${(await serve()).address}`;
  const [here, there, otherSeed, detached] = await Promise.all([
    solved(['--seed=7'], town(60)),
    solved(['--seed=7', server], town(60)),
    solved(['--seed=8'], town(60)),
    run(['solve', '--seed=7', server, '--detach'], town(60)),
  ]);
  const watched = JSON.parse((await run(['runs', 'watch', detached.stdout.trim(), server])).stdout);
  expect([there.solutions, watched.solutions]).toEqual([here.solutions, here.solutions]);
  expect(routesIn(otherSeed)).not.toEqual(routesIn(here));
});

test('with a map, vehicles need no speed and go by the roads', async () => {
  const input = {
    stops: [{ id: 'a', location: { lon: -19.9936, lat: 45.0045 } }],
    vehicles: [{ id: 'van', start_location: { lon: -20, lat: 45 } }],
  };
  const output = await solved(['--map=examples/town.osm', `--data-dir=${folder}`], input);
  // Two sides of a block of 500 m, and not its diagonal.
  expect(output.solutions[0].vehicles[0].route_travel_distance / 1000).toBeCloseTo(1, 1);
});

describe('files', () => {
  const morning = street({ start_time: '2030-05-06T08:00:00+02:00', capacity: 2 });
  morning.stops[1].id = '=a';

  test("the runner's options name the input, the output and the profiles", async () => {
    writeFileSync(file('in.json'), JSON.stringify(street()));
    const flags = ['-runner.output.path', file('out'), '-runner.profile.cpu', file('cpu')];
    const env = { RUNNER_INPUT_PATH: file('in.json'), RUNNER_PROFILE_MEMORY: file('heap') };
    expect(await run(['solve', ...flags], '', env)).toMatchObject({ code: 0, stdout: '' });
    const [out, cpu, heap] = ['out', 'cpu', 'heap'].map((name) => readFileSync(file(name), 'utf8'));
    expect(routesIn(JSON.parse(out))).toEqual(IN_ORDER);
    expect([cpu, heap]).toEqual(Array(2).fill(expect.stringContaining('(worker 1)')));
  });

  test("CSV has a row for each stop, on the vehicle's clock, and the check's reasons", async () => {
    await run(['solve', '--out', file('plan.csv'), '-check.verbosity=low'], morning);
    const rows: any[] = parse(readFileSync(file('plan.csv')), { bom: true, columns: true });
    expect(rows.map((row) => [row.Order, row.Arrival, row['On board: default'], row.Reason])).toEqual([
      ['', '2030-05-06 08:00:00', '0', ''],
      ["'=a", '2030-05-06 08:01:40', '1', ''],
      ['b', '2030-05-06 08:03:20', '2', ''],
      ['café', '', '', 'capacity_default'],
    ]);
  });

  test('GeoJSON has a line for the route, and a point for each stop', async () => {
    await run(['solve', '--out', file('plan.geojson')], morning);
    const { features } = JSON.parse(readFileSync(file('plan.geojson'), 'utf8'));
    expect(features[0]).toMatchObject({ geometry: { type: 'LineString' }, properties: { Vehicle: 'van', Orders: 2 } });
    expect(features.slice(1).map(({ properties }: any) => properties.Order)).toEqual([undefined, '=a', 'b', 'café']);
    expect(features[2].geometry).toEqual({ type: 'Point', coordinates: [7, 51] });
  });
});

test('validate lists every fault by its path, and heeds the options', async () => {
  const input = street({ capacity: -1, initial_stops: [{ id: 'z' }] });
  const { code, stdout } = await run(['validate'], input);
  expect(code).toBe(2);
  expect(stdout).toMatch(/^error: vehicles\[0\]\.capacity/m);
  expect(stdout).toMatch(/^error: vehicles\[0\]\.initial_stops\[0\]/m);
  const full = street({ start_level: 3 });
  const outcomes = [run(['validate'], full), run(['validate', '-model.validate.disable.resources'], full)];
  expect((await Promise.all(outcomes)).map((each) => each.code)).toEqual([2, 0]);
});

test.each([
  ['broken JSON', [], '{\n"stops": [1,]}', 'stdin:2:13: expected a value'],
  ['a misspelt option', ['-solve.durtion', '1s'], street(), 'did you mean "solve.duration"?'],
  ['a bad value', ['-solve.duration=soon'], street(), '-solve.duration: must be a duration'],
  ['two time limits', ['-limits.duration=1s', '--time=2s'], street(), 'cannot be used with --time'],
  ['two inputs', ['-', '-runner.input.path=in.json'], street(), 'cannot be used with a file'],
  ['an option of another model', ['examples/tiny.json', '-solve.duration=1s'], '', 'is only for stops-and-vehicles'],
  ['all solutions as CSV', ['-runner.output.solutions=all', `--out=${file('a.csv')}`], '', 'only for output as JSON'],
])('exits with 2 on %s', async (_, flags, input, message) => {
  expect(await run(['solve', ...flags], input)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
