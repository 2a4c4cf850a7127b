import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TINY_COST, endless, scattered, tiny, withoutVehicles } from './support/requests.js';
import { serve, type Service } from './support/service.js';

let service: Service;
beforeAll(async () => {
  const flags = ['--max-concurrent-solves=1', '--max-queued-runs=1', '--max-message-mib=2', '--max-stored-mib=1'];
  service = await serve([...flags, '--max-worker-mib=48', '--max-time-limit-seconds=55'], { DRAY_MAX_TASKS: '500' });
});

const STOPPED = { code: status.OK, last: { progress: { isFinal: true, stopReason: 'STOPPED' } } };
const SOLVED = { code: status.OK, last: { objective: TINY_COST } };
const exhausted = (limit: string) => ({ code: status.RESOURCE_EXHAUSTED, details: expect.stringContaining(limit) });

async function startEndless(options = {}) {
  const stream = service.solve(endless(options));
  await stream.first;
  const runId = await stream.runId;
  const stop = () => service.call('Stop', { runId }).then(() => stream.ended);
  onTestFinished(() => stop().catch(() => {}));
  return { ...stream, runId, stop };
}

describe('Watch and Stop', () => {
  test('a watcher starts with the newest plan, and Stop gives every stream the final one', async () => {
    const run = await startEndless({ heartbeatSeconds: 0.01 });
    await expect.poll(() => run.messages.at(-1).routes.length).toBe(0);
    const watcher = service.watch(run.runId);
    expect((await watcher.first).routes).not.toEqual([]);

    const outcome = await run.stop();
    expect(outcome).toMatchObject(STOPPED);
    expect((await watcher.ended).last).toEqual(outcome.last);
    expect((await service.watch(run.runId).ended).messages).toEqual([outcome.last]);
    await expect(service.call('Stop', { runId: run.runId })).resolves.toEqual({});
  });

  test('a watcher that leaves does not stop the run, but its caller does', async () => {
    const run = await startEndless({ heartbeatSeconds: 0.02 });
    const [leaving, staying] = [service.watch(run.runId), service.watch(run.runId)];
    await Promise.all([leaving.first, staying.first]);
    leaving.cancel();
    await sleep(100);
    expect(run.messages.at(-1).progress.isFinal).toBe(false);

    run.cancel();
    await staying.ended;
    expect(await service.solve(tiny()).ended).toMatchObject(SOLVED);
  });

  test('a detached run outlives both a cancel and the deadline of its call', async () => {
    const call = service.solve(endless({ detach: true }), { deadline: Date.now() + 800 });
    const runId = await call.runId;
    call.cancel();
    await sleep(900);
    const watcher = service.watch(runId);
    expect((await watcher.first).progress.isFinal).toBe(false);
    await service.call('Stop', { runId });
    expect(await watcher.ended).toMatchObject(STOPPED);
  });
});

describe('uploads', () => {
  test("a model's id, and an earlier run's, stand for the model", async () => {
    const { id } = await service.call('UploadModel', tiny().model);
    expect(await service.solve({ modelID: id }).ended).toMatchObject(SOLVED);
    const { last } = await service.solve(tiny()).ended;
    expect(await service.solve({ modelID: last.progress.runId }).ended).toMatchObject(SOLVED);
  });

  test("a transit set's id stands for its legs", async () => {
    const places = ['depot', 'cafe', 'school'];
    const transits = places.flatMap((fromId) => places.map((toId) => ({ fromId, toId, value: 7 })));
    const { id } = await service.call('UploadTransits', { transits });
    const model = { ...tiny().model, transitGenerators: [{ id: 'straight', requestId: id }] };
    expect((await service.solve({ model }).ended).last.objective).toBe(50 + 3 * 7);
  });
});

describe('while the only solver is busy', () => {
  test('Validate and uploads are served, a bad request is refused, and one good one may queue', async () => {
    const run = await startEndless();
    expect((await service.call('Validate', tiny())).errors).toEqual([]);
    expect((await service.call('UploadModel', tiny().model)).id).toBeTruthy();
    expect((await service.solve(withoutVehicles()).ended).code).toBe(status.INVALID_ARGUMENT);
    expect((await service.solve({ modelID: 'nothing' }).ended).code).toBe(status.NOT_FOUND);

    const queued = service.solve(scattered(40, { timeLimitSeconds: 0.7 }));
    await queued.runId;
    expect(await service.solve(tiny()).ended).toMatchObject(exhausted('maxQueuedRuns'));
    await sleep(750);
    expect(queued.messages).toEqual([]);

    // It has waited for longer than its time limit, which counts from its start.
    const freedAt = performance.now();
    await run.stop();
    expect((await queued.ended).last.progress.stopReason).toBe('TIME_LIMIT');
    expect(performance.now() - freedAt).toBeGreaterThan(200);
  });

  test('a cancelled run leaves the queue, but a detached one keeps its place', async () => {
    const run = await startEndless();
    const cancelled = service.solve(tiny());
    const cancelledId = await cancelled.runId;
    cancelled.cancel();
    expect((await service.watch(cancelledId).ended).details).toContain('cancelled');

    const detached = service.solve({ ...tiny(), options: { detach: true } });
    const runId = await detached.runId;
    detached.cancel();
    await sleep(50);
    await run.stop();
    expect(await service.watch(runId).ended).toMatchObject(SOLVED);
  });

  test(
    'a queued run still gets a whole first plan if it is stopped, or if its deadline nears',
    { retry: 2 },
    async () => {
      await startEndless();
      const stopped = service.solve(endless());
      await service.call('Stop', { runId: await stopped.runId });
      const firstPlan = { isFinal: true, unservedJobs: 0, iterations: 0 };
      expect((await stopped.ended).last.progress).toMatchObject({ ...firstPlan, stopReason: 'STOPPED' });
      const { last } = await service.solve(endless(), { deadline: Date.now() + 2000 }).ended;
      expect(last.progress).toMatchObject({ ...firstPlan, stopReason: 'TIME_LIMIT' });
    },
  );
});

test('a solver is free as soon as its final message is out, so one caller needs no queue', async () => {
  const lone = await serve(['--max-concurrent-solves=1', '--max-queued-runs=0', '--log-level=silent']);
  for (let call = 0; call < 200; call++) expect(await lone.solve(tiny()).ended).toMatchObject(SOLVED);
});

describe('limits', () => {
  const named = (bytes: number) => ({ ...tiny().model, locations: [{ id: 'x'.repeat(bytes) }] });

  test('a request past one is refused by name', async () => {
    expect(await service.solve(scattered(501)).ended).toMatchObject(exhausted('maxTasks'));
    expect(await service.solve(endless({ timeLimitSeconds: 56 })).ended).toMatchObject(
      exhausted('maxTimeLimitSeconds'),
    );
    expect(await service.solve({ model: named(3e6) }).ended).toMatchObject(exhausted('maxMessageMib'));
    await expect(service.call('UploadModel', named(1.5e6))).rejects.toMatchObject(exhausted('maxStoredMib'));
  });

  test('a worker that runs out of memory fails its own call and no other', async () => {
    const run = await startEndless();
    // A small request with a huge answer: every idle vehicle reports every dimension.
    const { model } = tiny();
    for (let index = 0; index < 250; index++) model.dimensions.capacityDimensions.push({ id: `${index}`, units: 'kg' });
    model.vehicles = Array.from({ length: 3000 }, (_, index) => ({ ...model.vehicles[0], id: `${index}` }));
    const greedy = service.solve({ model, solveType: 'Evaluate' });
    // This takes it from the queue, to run beside the other.
    await service.call('Stop', { runId: await greedy.runId });
    expect(await greedy.ended).toMatchObject(exhausted('maxWorkerMib'));
    expect(await run.stop()).toMatchObject(STOPPED);
    expect(await service.solve(tiny()).ended).toMatchObject(SOLVED);
  });
});

// Last, since it ends the server.
test('SIGTERM gives a running stream its final message, turns a queued one away, and exits with 0', async () => {
  const run = await startEndless();
  const queued = service.solve(tiny());
  await queued.runId;
  const health = service.health.Watch({ service: '' }).on('error', () => {});
  const statuses = health[Symbol.asyncIterator]();
  expect((await statuses.next()).value).toEqual({ status: 'SERVING' });

  service.child.kill('SIGTERM');
  expect((await statuses.next()).value).toEqual({ status: 'NOT_SERVING' });
  health.cancel();
  expect(await run.ended).toMatchObject(STOPPED);
  expect(await queued.ended).toMatchObject({ code: status.UNAVAILABLE, details: 'the server is shutting down' });
  expect((await service.done).code).toBe(0);
});
