import { lastValueFrom, firstValueFrom } from 'rxjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { StopReason } from '../../src/index.js';
import { RoutingClient } from '../../src/rpc/client.js';
import { TINY_COST, endless, scattered, tiny } from '../e2e/support/requests.js';
import { serve } from '../e2e/support/service.js';

let client: RoutingClient;
beforeAll(async () => void (client = new RoutingClient((await serve()).address)));
afterAll(() => client.close());

test('uploads a model and a transit set, and solves with them', async () => {
  const requestId = await client.uploadTransits({ transits: [{ fromId: 'depot', toId: 'cafe', value: 1 }] });
  const { model } = tiny();
  model.transitGenerators.push({ id: 'shortcut', requestId });
  model.vehicleClasses[0].attributes.push({ dimensionId: 'km', transitGeneratorId: 'shortcut' });
  const modelID = await client.uploadModel(model);
  expect((await lastValueFrom(client.solve({ modelID }))).objective).toBe(TINY_COST - 2);
});

test('leaves a detached run, stops it, and fetches its final plan', async () => {
  const runId = (await firstValueFrom(client.solve(endless({ detach: true })))).progress!.runId!;
  await client.stop(runId);
  expect((await lastValueFrom(client.watch(runId))).progress?.stopReason).toBe(StopReason.STOPPED);
});

test('obeys a stop signal given before the run has an id', async () => {
  const final = await lastValueFrom(client.solve(endless(), { stopSignal: AbortSignal.abort() }));
  expect(final.progress?.stopReason).toBe(StopReason.STOPPED);
});

test('gives every fault, though the status has room for only some', async () => {
  const request = scattered(80);
  for (const job of request.model.jobs) job.penalty = -1;
  const error = await lastValueFrom(client.solve(request)).catch((thrown) => thrown);
  expect(error.faults.map(({ id }: any) => id)).toEqual(request.model.jobs.map(({ id }: any) => id));
});
