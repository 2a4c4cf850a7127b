import { promisify } from 'node:util';
import { Client, Server, ServerCredentials, credentials, status } from '@grpc/grpc-js';
import { Subject } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { ROUTING_SERVICE } from '../../src/rpc/services.js';
import { generalError } from '../../src/runs/failure.js';
import type { Frame } from '../../src/runs/threads/messages.js';
import { streaming } from '../../src/server/grpc/calls.js';
import { follow } from '../e2e/support/service.js';

/** A real call. Frames sent in one tick all find the first still in flight. */
async function openCall() {
  const frames = new Subject<Frame>();
  const { solve } = ROUTING_SERVICE.methods;
  const server = new Server();
  server.addService({ solve }, { solve: streaming(() => frames) });
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', ServerCredentials.createInsecure());
  const client = new Client(`127.0.0.1:${port}`, credentials.createInsecure());
  onTestFinished(() => (client.close(), server.forceShutdown()));

  const call = client.makeServerStreamRequest(solve.path, solve.requestSerialize, (bytes) => bytes[0], Buffer.of());
  await expect.poll(() => frames.observed, { interval: 5, timeout: 10_000 }).toBe(true);
  const send = (kind: Frame['kind'], mark: number) => frames.next({ kind, response: Buffer.alloc(1 << 20, mark) });
  return { call, frames, send };
}

test('a newer plan displaces an unsent plan or heartbeat, but a heartbeat never displaces a plan', async () => {
  const { call, frames, send } = await openCall();
  (['plan', 'heartbeat', 'plan', 'plan', 'heartbeat'] as const).forEach((kind, index) => send(kind, index + 1));
  frames.complete();
  expect(await follow(call).ended).toMatchObject({ code: status.OK, messages: [1, 4] });
});

test('an error after messages ends the call with its status', async () => {
  const { call, frames, send } = await openCall();
  send('plan', 1);
  frames.error(generalError('exhausted', 'too much'));
  expect(await follow(call).ended).toMatchObject({ code: status.RESOURCE_EXHAUSTED, details: 'too much' });
});

test('cancelling a call with a message in flight unsubscribes', async () => {
  const { call, frames, send } = await openCall();
  send('plan', 1);
  send('plan', 2);
  call.on('error', () => {}).cancel();
  await expect.poll(() => frames.observed, { timeout: 10_000 }).toBe(false);
});
