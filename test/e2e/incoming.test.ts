// The bound on requests that are on their way in. The slow senders here write HTTP and gRPC's frames themselves.
import { once } from 'node:events';
import { request } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import { gzipSync } from 'node:zlib';
import { compressionAlgorithms, status } from '@grpc/grpc-js';
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { TINY_COST, endless, tiny } from './support/requests.js';
import { connect, definition, serve, type Service } from './support/service.js';

const MIB = 2 ** 20;
const IVR = '/vehicle-router/solve/ivr8-yni1c9k2swof';
const SOLVE = '/dray.routing.v1.RoutingService/Solve';
const SOLVED = { code: status.OK, last: { objective: TINY_COST } };
const exhausted = (limit: string) => ({ code: status.RESOURCE_EXHAUSTED, details: expect.stringContaining(limit) });

let service: Service;
beforeAll(async () => void (service = await serve(['--max-message-mib=3', '--max-incoming-mib=2'])));

const metrics = async () => (await fetch(`http://${service.httpAddress}/metrics`)).text();
const incomingBytes = async () => Number(/^dray_incoming_bytes (\d+)/m.exec(await metrics())![1]);
afterEach(() => vi.waitUntil(async () => (await incomingBytes()) === 0, 20_000));

/** The same model, with a place that nothing visits and whose id is this long. */
function padded(mib: number, solveRequest = tiny()) {
  solveRequest.model.locations.push({ id: 'x'.repeat(mib * MIB), point: { x: 0, y: 0 } });
  return solveRequest;
}

const post = (body: Uint8Array | string, headers = {}) =>
  fetch(`http://${service.httpAddress}${IVR}`, { method: 'POST', body, headers });
const packing = (algorithm: 'gzip' | 'deflate') =>
  connect(service.address, {}, { 'grpc.default_compression_algorithm': compressionAlgorithms[algorithm] });

/** Each sends all but the last byte of a request. */
const SLOW_SENDERS = {
  HTTP(solveRequest: object) {
    const body = Buffer.from(JSON.stringify(solveRequest));
    const headers = { 'Content-Length': body.length };
    const call = request(`http://${service.httpAddress}${IVR}`, { method: 'POST', agent: false, headers });
    call.on('error', () => {}).write(body.subarray(0, -1));
    return {
      leave: () => call.destroy(),
      isAccepted: async () => (await once(call.end(body.subarray(-1)), 'response'))[0].resume().statusCode === 200,
    };
  },
  gRPC(solveRequest: object) {
    const message = definition['dray.routing.v1.SolveRequest'].serialize(solveRequest);
    const frame = Buffer.concat([Buffer.alloc(5), message]);
    frame.writeUInt32BE(message.length, 1);
    const session = connectHttp2(`http://${service.address}`);
    onTestFinished(() => session.destroy());
    const call = session.request({ ':method': 'POST', ':path': SOLVE, 'content-type': 'application/grpc' });
    call.on('error', () => {}).write(frame.subarray(0, -1));
    return {
      leave: () => session.destroy(),
      isAccepted: async () => 'dray-run-id' in (await once(call.end(frame.subarray(-1)), 'response'))[0],
    };
  },
};

test.each(['HTTP', 'gRPC'] as const)('while one comes slowly by %s, only small ones get in beside it', async (port) => {
  const slow = SLOW_SENDERS[port](padded(2));
  await expect.poll(incomingBytes).toBeGreaterThan(2 * MIB);

  for (const client of [service, packing('gzip')]) {
    expect(await client.solve(padded(1)).ended).toMatchObject(exhausted('maxIncomingMib is 2'));
  }
  const text = JSON.stringify(padded(1));
  for (const refusal of [await post(text), await post(gzipSync(text), { 'Content-Encoding': 'gzip' })]) {
    expect(await refusal.json()).toEqual({ code: 429, message: expect.stringContaining('maxIncomingMib is 2') });
  }
  expect(await service.solve(tiny()).ended).toMatchObject(SOLVED);
  expect((await post(JSON.stringify(tiny()))).status).toBe(200);

  expect(await slow.isAccepted()).toBe(true);
  expect(await service.solve(padded(1)).ended).toMatchObject(SOLVED);
});

test.each(['HTTP', 'gRPC'] as const)('a sender that leaves %s halfway gives its room back', async (port) => {
  const slow = SLOW_SENDERS[port](padded(1));
  await expect.poll(incomingBytes).toBeGreaterThan(MIB);
  slow.leave();
  await expect.poll(incomingBytes).toBe(0);
});

test('a run stops counting once it is accepted', async () => {
  const run = service.solve(padded(1, endless()));
  await run.first;
  await expect.poll(incomingBytes).toBe(0);
  run.cancel();
});

test.each(['gzip', 'deflate'] as const)('a call packed with %s is held to its unpacked size', async (algorithm) => {
  expect(await packing(algorithm).solve(padded(1)).ended).toMatchObject(SOLVED);
  expect(await packing(algorithm).solve(padded(3)).ended).toMatchObject(exhausted('maxMessageMib is 3'));
});

test('a health check, which needs no key, must be small, and its refusal is counted', async () => {
  for (const client of [service, packing('gzip')]) {
    await expect(client.check('x'.repeat(MIB))).rejects.toMatchObject(exhausted('at most 65536 bytes'));
  }
  await expect.poll(metrics).toContain('route="/grpc.health.v1.Health/Check",code="RESOURCE_EXHAUSTED"} 2');
});
