import { readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { status } from '@grpc/grpc-js';
import { lastValueFrom } from 'rxjs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { StopsClient } from '../../src/rpc/client.js';
import { ROOT } from './support/process.js';
import { fieldViolations, follow, serve, type Service } from './support/service.js';

let service: Service;
beforeAll(async () => {
  service = await serve(['--max-concurrent-solves=1', '--max-queued-runs=1', '--max-tasks=50', '--max-message-mib=1']);
});

const HERE = { lon: 7, lat: 51 };
/** Along one street, in seconds from the van's start, which is the last slot but one. It has no end. */
const HOUSES = [100, 200, 300, 0, 0];
const street = (van = {}) => ({
  stops: ['a', 'b', 'café'].map((id) => ({ id, location: HERE, quantity: -1 })),
  vehicles: [{ id: 'van', start_location: HERE, capacity: 3, ...van }],
  duration_matrix: HOUSES.map((from) => HOUSES.map((to) => Math.abs(to - from))),
});
const STREET = JSON.stringify(street());
const IN_ORDER = ['van-start', 'a', 'b', 'café'];
const BACKWARDS = [{ vehicleId: 'van', stopIds: ['café', 'b', 'a'] }];

function town(stops: number) {
  const location = (i: number) => ({ lon: 7 + ((i * 37) % 101) / 1000, lat: 51 + ((i * i) % 103) / 1000 });
  return JSON.stringify({
    stops: Array.from({ length: stops }, (_, i) => ({ id: `s${i}`, location: location(i) })),
    vehicles: ['u', 'v', 'w'].map((id) => ({ id, speed: 10, max_stops: 15, start_location: HERE })),
  });
}

const routeIn = (output: any) => output.solutions[0].vehicles[0].route.map(({ stop }: any) => stop.id);

describe('over gRPC', () => {
  const solve = (request: object) => follow(service.stops.Solve(request));
  const call = (method: string, request: object) => promisify(service.stops[method].bind(service.stops))(request);

  test('Optimise finds the way along the street, and keeps comments out and custom data in', async () => {
    const input = `// Monday\n${STREET.replace('"capacity"', '"custom_data":12345678901234567890,"capacity"')}`;
    const { code, last } = await solve({ input }).ended;
    expect([code, last.objective, last.progress.isFinal, last.warnings]).toEqual([status.OK, 300, true, []]);
    expect(routeIn(JSON.parse(last.output))).toEqual(IN_ORDER);
    expect(last.output).toContain('"custom_data":12345678901234567890');
  });

  test('Evaluate prices a plan as it is, and says what it breaks', async () => {
    const input = JSON.stringify(street({ capacity: 2 }));
    const { messages } = await solve({ input, solveType: 'Evaluate', routes: BACKWARDS }).ended;
    const overload = { vehicleId: 'van', stopId: 'a', constraint: 'capacity_default', limit: 2, value: 3 };
    expect(messages).toMatchObject([
      { objective: 500, infeasibilities: [overload], progress: { stopReason: 'EVALUATED' } },
    ]);
  });

  test('ReOptimise improves a plan, but keeps the order of fixed stops', async () => {
    const request = { solveType: 'ReOptimise', routes: BACKWARDS };
    expect((await solve({ ...request, input: STREET }).ended).last.objective).toBe(300);
    // With b before a, the van must come back from the café, 300 out, to a, 100 out.
    const { last } = await solve({ ...request, input: JSON.stringify(street({ backlog: ['b', 'a'] })) }).ended;
    expect([last.objective, routeIn(JSON.parse(last.output)).at(-1)]).toEqual([500, 'a']);
  });

  test('a search streams plans and heartbeats, and can be watched and stopped', async () => {
    const settings = [{ name: 'solve.duration', value: '50s' }];
    const stream = solve({ input: town(40), settings, options: { heartbeatSeconds: 0.01, threads: 1 } });
    const runId = await stream.runId;
    await expect.poll(() => stream.messages.some(({ output }) => !output), { timeout: 20_000 }).toBe(true);
    const watcher = follow(service.stops.Watch({ runId }));
    await watcher.first;
    await call('Stop', { runId });

    const { messages, last } = await stream.ended;
    const objectives = messages.map(({ objective }) => objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
    expect(last.progress).toMatchObject({ isFinal: true, stopReason: 'STOPPED' });
    expect(JSON.parse(last.output).options.solve).toMatchObject({ duration: 50e9, parallel_runs: 1 });
    expect((await watcher.ended).last).toEqual(last);
  });

  test('bad input names its JSON paths, and a limit its name', async () => {
    const input = JSON.stringify(street({ speed: 0, max_stop: 1 }));
    const refusal = await solve({ input }).ended;
    expect([refusal.code, fieldViolations(refusal)]).toMatchObject([
      status.INVALID_ARGUMENT,
      [{ field: 'vehicles[0].speed' }],
    ]);
    expect(await call('Validate', { input })).toMatchObject({
      errors: [{ path: 'vehicles[0].speed', id: 'van', value: '0' }],
      warnings: [{ path: 'vehicles[0].max_stop', message: expect.stringContaining('"max_stops"') }],
    });
    expect(await solve({ input: town(51) }).ended).toMatchObject({
      code: status.RESOURCE_EXHAUSTED,
      details: expect.stringContaining('maxTasks'),
    });
  });

  test('the service reports its health, and the TypeScript client solves the example', async () => {
    expect(await service.check('dray.stops.v1.StopsService')).toEqual({ status: 'SERVING' });
    const client = new StopsClient(service.address);
    onTestFinished(() => client.close());
    const input = readFileSync(join(ROOT, 'examples/stops.json'), 'utf8');
    const { output, warnings } = await lastValueFrom(client.solve({ input, options: { maxIterations: 500 } }));
    expect([JSON.parse(output!).solutions[0].unplanned, warnings]).toEqual([[], []]);
  });
});

describe('over HTTP', () => {
  const url = (query = '') => `http://${service.httpAddress}/stops/solve${query}`;
  const post = async (body: string | Uint8Array, query = '', headers = {}) => {
    const response = await fetch(url(query), { method: 'POST', body, headers });
    return {
      status: response.status,
      runId: response.headers.get('dray-run-id'),
      json: (await response.json()) as any,
    };
  };

  test('the answer is the output, the query wins over the input’s options, and the run is stored', async () => {
    const input = { ...street(), options: { model: { objectives: { vehicles_duration: 5, travel_duration: 1 } } } };
    const query = '?model.objectives.vehicles_duration=2&format.disable.progression';
    const { status, runId, json } = await post(JSON.stringify(input), query);
    expect([status, Object.keys(json)]).toEqual([200, ['version', 'options', 'solutions', 'statistics']]);
    expect([routeIn(json), json.solutions[0].objective.value, json.statistics.series_data]).toEqual([
      IN_ORDER,
      900,
      undefined,
    ]);
    const { last } = await follow(service.stops.Watch({ runId })).ended;
    expect(JSON.parse(last.output)).toEqual(json);
  });

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${STREET}`), {}],
    ['UTF-16', Buffer.from(`\uFEFF${STREET}`, 'utf16le'), {}],
    ['gzip', gzipSync(STREET), { 'Content-Encoding': 'gzip' }],
  ])('the body may be in %s', async (_, body, headers) => {
    const { json } = await post(body, '', headers);
    expect([routeIn(json), json.warnings]).toEqual([IN_ORDER, undefined]);
  });

  test('warnings come with the output', async () => {
    const { json } = await post(Buffer.from(JSON.stringify(street({ sped: 1 })), 'latin1'));
    expect(routeIn(json)).toEqual(IN_ORDER);
    expect(json.warnings).toEqual([
      expect.stringMatching(/^body: .*Windows-1252.*café/),
      expect.stringContaining('"speed"?'),
    ]);
  });

  test.each([
    [400, 'input:1:11: expected a value', '{"stops": }', ''],
    [400, 'input: is empty', '', ''],
    [400, 'body: must be stops-and-vehicles JSON', Uint8Array.of(1, 2, 3), ''],
    [400, 'solve.duraton: is not an option; did you mean "solve.duration"?', STREET, '?solve.duraton=1s'],
    [413, 'stops: is past the limit maxTasks', town(51), ''],
    [413, 'body: is too large', ' '.repeat(2 ** 20 + 1), ''],
  ])('%d %s', async (code, message, body, query) => {
    expect(await post(body, query)).toMatchObject({
      status: code,
      json: { code, message: expect.stringContaining(message) },
    });
  });

  test('only POST is allowed', async () => {
    const response = await fetch(url());
    expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST']);
  });

  test('a request that is sent again is one run', async () => {
    const send = () => post(STREET, '', { 'Idempotency-Key': 'monday' });
    const first = await send();
    expect([first.status, await send()]).toEqual([200, first]);
  });

  test('runs wait in the queue, and end when their callers hang up', async () => {
    const unfinished = async () =>
      (await service.runs('ListRuns')).runs
        .map((run: any) => run.status)
        .filter((it: string) => /QUEUED|RUNNING/.test(it));
    const callers = [];
    for (const expected of [['RUN_STATUS_RUNNING'], ['RUN_STATUS_QUEUED', 'RUN_STATUS_RUNNING']]) {
      const caller = httpRequest(url('?solve.duration=10m&solve.parallel_runs=1'), { method: 'POST' });
      callers.push(caller.on('error', () => {}).end(town(40)));
      await expect.poll(unfinished, { timeout: 20_000 }).toEqual(expected);
    }
    expect((await post(STREET)).status).toBe(429);
    for (const caller of callers) caller.destroy();
    await expect.poll(unfinished, { timeout: 20_000 }).toEqual([]);
  });

  // Last, since it ends the state without keys.
  test('once there are keys, it needs one', async () => {
    const { secret } = await service.keys('CreateKey', { name: 'ann' });
    expect((await post(STREET)).status).toBe(401);
    expect((await post(STREET, '', { Authorization: `Bearer ${secret}` })).status).toBe(200);
  });
});
