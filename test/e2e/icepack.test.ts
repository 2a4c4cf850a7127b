// A client as Icepack's own are written. Its messages are made from the .proto files, by code that the server lacks.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/process.js';
import { TINY_COST, endless, scattered, tiny, withoutVehicles } from './support/requests.js';
import { definition, serve, type Service } from './support/service.js';

const [SOLVE, DATA, MATRIX] = ['/vehicle-router/solve/', '/vehicle-router/data/', '/matrix/'];
const [IVR7, IVR8, UPLOAD] = ['ivr7-kt461v8eoaif', 'ivr8-yni1c9k2swof', 'ivrdata-o43e0dvs78zq'];
const [TSP, CVRP, MATRIX_TYPE] = ['tsp-mcvfz472gty6', 'cvrp-jkfdoctmp51n', 'matrix-vyv95n7wchpl'];
const UNKNOWN_ID = '00000000-0000-4000-8000-000000000000';
const SOLVED_IN = /^Solved in: \d+\.\d{3} s$/;

/** The corners of a 3 by 4 rectangle, out of order. */
const corners = [
  [0, 0],
  [3, 4],
  [3, 0],
  [0, 4],
].map(([x, y], index) => ({ id: 'ACBD'[index], x, y }));
const rectangle = { points: corners, distancetype: 'Euclidean' };
/** P and R share a vehicle, for 5 + 5 + 10, and Q has its own, for 5 + 5. */
const threeDrops = {
  depot: { id: 'depot', x: 0, y: 0, quantity: 0 },
  points: [
    ['P', 3, 4, 6],
    ['Q', -3, 4, 6],
    ['R', 6, 8, 4],
  ].map(([id, x, y, quantity]) => ({ id, x, y, quantity })),
  NumberOfVehicles: 3,
  VehicleCapacity: 10,
  distancetype: 'Euclidean',
};

let service: Service;
beforeAll(async () => {
  const limits = [
    '--max-concurrent-solves=1',
    '--max-queued-runs=1',
    '--max-message-mib=1',
    '--max-nesting=12',
    '--max-tasks=50',
  ];
  service = await serve([...limits, '--map=examples/town.osm']);
});

const encode = (name: string, message: object): Buffer => definition[`dray.${name}`].serialize(message);
const decode = (name: string, bytes: Uint8Array) => definition[`dray.${name}`].deserialize(Buffer.from(bytes));
const envelope = (type: string, content: Uint8Array, subType = 'INPUT') =>
  encode('icepack.v1.ProblemEnvelope', { type, subType, content });

function send(path: string, body?: Uint8Array | string, init: RequestInit = {}) {
  const headers = {
    Authorization: 'Apitoken anything',
    'Content-Type': 'application/protobuf',
    ...(init.headers as object),
  };
  return fetch(`http://${service.httpAddress}${path}`, {
    method: body === undefined ? 'GET' : 'POST',
    body,
    ...init,
    headers,
  });
}

async function post(path: string, body: Uint8Array | object, init?: RequestInit): Promise<string> {
  const response = await send(path, body instanceof Uint8Array ? body : JSON.stringify(body), init);
  const reply: any = await response.json();
  expect([response.status, reply]).toEqual([200, { requestid: expect.stringMatching(/^[\da-f-]{36}$/) }]);
  return reply.requestid;
}

async function getEnvelope(path: string) {
  const response = await send(path);
  expect([response.status, response.headers.get('Content-Type')]).toEqual([200, 'application/protobuf']);
  const { type, subType, content } = decode('icepack.v1.ProblemEnvelope', new Uint8Array(await response.arrayBuffer()));
  return { type, subType, ...decode('icepack.v1.SolverResponse', content) };
}

async function getJson(path: string): Promise<any> {
  const response = await send(path);
  expect([response.status, response.headers.get('Content-Type')]).toEqual([200, 'application/json']);
  return response.json();
}

/** Asks until the state is COMPLETED or the last log is an error, as those clients do. */
async function poll(get: (path: string) => Promise<any>, path: string) {
  for (;;) {
    const reply = await get(path);
    if (reply.state === 'COMPLETED' || reply.logs.at(-1).type === 'ERROR') return reply;
  }
}

const solveEnvelope = async (route: string, type: string, content: Uint8Array) =>
  poll(getEnvelope, route + (await post(route, envelope(type, content))));
const solveJson = async (route: string, type: string, request: object) =>
  poll(getJson, `${route}${type}/${await post(route + type, request)}`);

describe('protobuf', () => {
  test.each([IVR7, IVR8])('%s is solved, and answered under its own type', async (type) => {
    const reply = await solveEnvelope(SOLVE, type, encode('routing.v1.SolveRequest', tiny()));
    expect(reply).toMatchObject({ type, subType: 'OUTPUT', state: 'COMPLETED' });
    expect(reply.logs[0]).toMatchObject({ infoMessage: expect.stringMatching(SOLVED_IN), type: 'INFO' });
    expect(Math.abs(reply.logs[0].unixDateTime - Date.now() / 1000)).toBeLessThan(600);
    expect(decode('routing.v1.SolutionResponse', reply.solution).objective).toBe(TINY_COST);
  });

  test('a small model is solved from an upload, which is complete without a solution', async () => {
    const modelID = await post(
      DATA,
      envelope(UPLOAD, encode('icepack.v1.CachedModel', { model: encode('cvrp.v1.CVRP', threeDrops) })),
    );
    const receipt = await getEnvelope(DATA + modelID);
    expect([receipt.state, receipt.type, receipt.solution, receipt.logs.length]).toEqual([
      'COMPLETED',
      UPLOAD,
      undefined,
      1,
    ]);
    const { solution } = await solveEnvelope(SOLVE, CVRP, encode('cvrp.v1.SolveRequest', { modelID }));
    expect(decode('cvrp.v1.SolutionResponse', solution).objective).toBe(30);
  });

  test('an uploaded transit set gives the legs', async () => {
    const places = ['depot', 'cafe', 'school'];
    const transits = places.flatMap((fromId) => places.map((toId) => ({ fromId, toId, value: 7 })));
    const requestId = await post(
      DATA,
      envelope(UPLOAD, encode('icepack.v1.CachedTransitSet', { transitSet: { transits } })),
    );
    const model = { ...tiny().model, transitGenerators: [{ id: 'straight', requestId }] };
    const { solution } = await solveEnvelope(SOLVE, IVR7, encode('routing.v1.SolveRequest', { model }));
    expect(decode('routing.v1.SolutionResponse', solution).objective).toBe(50 + 3 * 7);
  });

  test.each([
    ['has errors', withoutVehicles(), 'model.vehicles'],
    ['is past a limit', { model: { ...tiny().model, jobs: Array(51).fill(tiny().model.jobs[0]) } }, 'maxTasks'],
    ['names no upload', { modelID: UNKNOWN_ID }, 'modelID'],
  ])('a model that %s is accepted, and then fails with an error last', async (_, request, cause) => {
    const { state, logs, solution } = await solveEnvelope(SOLVE, IVR8, encode('routing.v1.SolveRequest', request));
    expect([state, solution]).toEqual(['FAILED', undefined]);
    expect(logs.at(-1)).toMatchObject({ type: 'ERROR', infoMessage: expect.stringContaining(cause) });
  });
});

describe('JSON', () => {
  test("a solution has Icepack's fields alone, and warnings are logs", async () => {
    const { logs, state, solution } = await solveJson(SOLVE, TSP, { model: rectangle, visitSequence: ['A', 'B'] });
    expect(state).toBe('COMPLETED');
    expect(logs[0]).toEqual({
      unixDateTime: expect.any(Number),
      infoMessage: expect.stringMatching(SOLVED_IN),
      type: 'INFO',
    });
    expect(logs.at(-1)).toMatchObject({ type: 'WARNING', infoMessage: expect.stringContaining('visitSequence') });
    expect(Object.keys(solution)).toEqual(['tour', 'edges']);
    expect(['ABCDA', 'ADCBA']).toContain(solution.tour.join(''));
  });

  test('enums may be numbers, and a missing penalty is a million, in a request and in an upload', async () => {
    const { model } = tiny();
    for (const job of model.jobs) delete job.penalty;
    const modelID = await post(`${DATA}${IVR7}/model`, { model });
    for (const request of [{ model }, { modelID }]) {
      expect((await solveJson(SOLVE, IVR7, { ...request, solveType: 1 })).solution.objective).toBe(2e6);
    }
    expect(await getJson(`${DATA}${IVR7}/${modelID}`)).toEqual({ state: 'COMPLETED', logs: [expect.anything()] });
  });

  test('a transit set is uploaded', async () => {
    const transits = ['depot', 'cafe', 'school'].flatMap((fromId, _, all) =>
      all.map((toId) => ({ fromId, toId, value: 2 })),
    );
    const requestId = await post(`${DATA}${IVR8}/transitset/`, { transitSet: { transits } });
    const model = { ...tiny().model, transitGenerators: [{ id: 'straight', requestId }] };
    expect((await solveJson(SOLVE, IVR8, { model })).solution.objective).toBe(50 + 3 * 2);
  });

  test('the matrix is the one that gRPC gives', async () => {
    const request = JSON.parse(readFileSync(join(ROOT, 'examples/matrix.json'), 'utf8'));
    const { solution } = await solveJson(MATRIX, MATRIX_TYPE, request);
    const [{ elements }] = await service.matrix.Solve(request).toArray();
    expect(Object.keys(solution)).toEqual(['elements']);
    expect(
      solution.elements.map((it: any) => ({
        ...it,
        distance: Math.fround(it.distance),
        duration: Math.fround(it.duration),
      })),
    ).toEqual(elements);
  });

  test('a body may be packed, or begin with a byte-order mark, and a slash may be left off or added', async () => {
    const text = JSON.stringify({ model: threeDrops });
    const ids = [
      await post(`${SOLVE}${CVRP}/`, gzipSync(text), { headers: { 'Content-Encoding': 'gzip' } }),
      await post(SOLVE + CVRP, Buffer.from(`\uFEFF${text}`)),
      await post(SOLVE.slice(0, -1), envelope(CVRP, encode('cvrp.v1.SolveRequest', { model: threeDrops }))),
    ];
    for (const id of ids) expect((await poll(getJson, `${SOLVE}${CVRP}/${id}/`)).solution.objective).toBe(30);
  });
});

test('an unfinished run has one log that is no error, a full queue is 429, and a retry is the same run', async () => {
  const retried = { headers: { 'Idempotency-Key': 'first' } };
  const running = await post(SOLVE + IVR8, endless(), retried);
  const queued = await post(SOLVE + IVR8, endless());
  onTestFinished(async () => {
    for (const runId of [queued, running])
      await service.runs('CancelRun', { run_id: runId }).then(() => service.watchRun(runId).ended);
  });
  const [envelopeReply, jsonReply] = await Promise.all([
    getEnvelope(SOLVE + running),
    getJson(`${SOLVE}${IVR8}/${queued}`),
  ]);
  expect(envelopeReply).toMatchObject({ state: 'WIP', logs: [{ type: 'INFO', infoMessage: 'Started' }] });
  expect(jsonReply).toEqual({
    state: 'INFO',
    logs: [expect.objectContaining({ type: 'INFO', infoMessage: 'Accepted' })],
  });

  const refusal = await send(SOLVE + IVR8, JSON.stringify(tiny()));
  expect([refusal.status, refusal.headers.get('Retry-After')]).toEqual([429, '1']);
  expect(await post(SOLVE + IVR8, endless(), retried)).toBe(running);
  expect((await send(SOLVE + IVR8, JSON.stringify(tiny()), retried)).status).toBe(409);
  expect((await send(MATRIX + running)).status).toBe(404);
});

test('a solution is never refused, however many ask for theirs at once', async () => {
  const path = `${SOLVE}${IVR8}/${await post(SOLVE + IVR8, scattered(50, { maxIterations: 1 }))}`;
  const reply = JSON.stringify(await poll(getJson, path));
  const replies = Array.from({ length: 400 }, async () => (await send(path)).text());
  expect(new Set(await Promise.all(replies))).toEqual(new Set([reply]));
});

const big = ' '.repeat(2 ** 20 + 1);
const request = encode('routing.v1.SolveRequest', tiny());

test.each<[number, string, string, (Uint8Array | string)?, RequestInit?]>([
  [400, 'ProblemEnvelope', SOLVE, JSON.stringify(tiny())],
  [400, 'type: is required', SOLVE, ''],
  [400, 'must be INPUT', SOLVE, envelope(IVR8, request, 'OUTPUT')],
  [400, 'model', SOLVE, envelope(IVR8, request.subarray(0, 40))],
  [400, `${IVR8}.*got "ivr9"`, SOLVE, envelope('ivr9', request)],
  [400, 'solved at /matrix/', SOLVE, envelope(MATRIX_TYPE, request)],
  [400, UPLOAD, DATA, envelope(IVR8, request)],
  [400, 'solved at /vehicle-router/solve/', MATRIX + TSP, '{}'],
  [400, 'body:1:2: the file ends', SOLVE + IVR8, '{'],
  [400, 'body: is not JSON', SOLVE + IVR8, request],
  [400, 'body: is empty', SOLVE + IVR8, ''],
  [400, 'modle: is not a known field.*model', SOLVE + IVR8, '{"modle": {}}'],
  [400, 'model.jobs: must be a list', `${DATA}${IVR8}/model`, '{"model": {"jobs": 1}}'],
  [400, 'just the key "transitSet"', `${DATA}${IVR8}/transitset`, '{"model": {}}'],
  [400, 'takes no TransitSet', `${DATA}${TSP}/transitset`, '{}'],
  [400, 'body: cannot be read', SOLVE + IVR8, '{}', { headers: { 'Content-Encoding': 'gzip' } }],
  [404, 'no such path', '/vehicle-router/'],
  [404, 'requestid: names nothing', SOLVE + UNKNOWN_ID],
  [404, 'requestid: names nothing', `${SOLVE}nonsense`],
  [404, 'requestid: names nothing', `${SOLVE}${TSP}/${UNKNOWN_ID}`],
  [405, 'use POST', SOLVE],
  [405, 'use POST', SOLVE + TSP],
  [405, 'use POST', `${DATA}${TSP}/model`],
  [405, 'use GET', SOLVE + UNKNOWN_ID, '{}'],
  [405, 'use GET', `${SOLVE}${TSP}/${UNKNOWN_ID}`, undefined, { method: 'DELETE' }],
  [413, 'maxMessageMib', SOLVE, big],
  [413, 'maxMessageMib', SOLVE + IVR8, gzipSync(big), { headers: { 'Content-Encoding': 'gzip' } }],
  [413, 'nesting, 12 levels', SOLVE + IVR8, '['.repeat(13)],
])('%d, saying "%s", at %s', async (code, message, path, body, init) => {
  const response = await send(path, body, init);
  expect([response.status, await response.json()]).toEqual([code, { code, message: expect.stringMatching(message) }]);
});

test('a body of no stated length is refused once it passes the limit', async () => {
  const response = await send(SOLVE, '', { body: new Blob([big, big]).stream(), duplex: 'half' } as RequestInit);
  expect(response.status).toBe(413);
});
