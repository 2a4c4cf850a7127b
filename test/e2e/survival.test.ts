// Processes are killed, the database crashes and the disk fills.
import { execFileSync, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { TINY_COST, endless, scattered, tiny } from './support/requests.js';
import { serve, type Service } from './support/service.js';
import {
  BACKENDS,
  POSTGRES,
  emptyPlace,
  ownCluster,
  placeFlag,
  query,
  serveAt,
  startWorker,
  type Place,
} from './support/stores.js';

const SLOW = { timeout: 30_000, interval: 100 };
const HAS_PRLIMIT = spawnSync('prlimit', ['--version']).status === 0;
const detached = (options = {}) =>
  scattered(200, { timeLimitSeconds: 50, detach: true, heartbeatSeconds: 0.2, ...options });
const show = (service: Service, runId: string) => service.runs('GetRun', { run_id: runId });
const readiness = async ({ httpAddress }: Service) => (await fetch(`http://${httpAddress}/readyz`)).status;

/** Ends a process with the test, so that it takes no core from the next. */
function forThisTest<T extends { child: { kill(signal: 'SIGKILL'): boolean } }>(process: T) {
  onTestFinished(() => void process.child.kill('SIGKILL'));
  return process;
}

/** The promises of one stream, for all that its caller heard through any number of them. */
function expectOneStream(messages: any[]) {
  const steps = messages.map(({ progress }) => progress);
  const objectives = steps.map(({ objective }) => objective);
  expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  expect(steps.filter(({ isFinal }) => isFinal)).toEqual([steps.at(-1)]);
  expect(steps.at(-1).sequence).toBeGreaterThan(Math.max(0, ...steps.slice(0, -1).map(({ sequence }) => sequence)));
}

/** Until the first round of the search has ended, after which a fresh start would be far worse. */
const reachGoodPlan = ({ messages }: { messages: any[] }) =>
  expect.poll(() => messages.at(-1)?.progress.elapsedSeconds, SLOW).toBeGreaterThan(1.2);

describe.for(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  test.skipIf(isMissing).each(['SIGKILL', 'SIGTERM'] as const)(
    'detached runs outlive a server that gets %s',
    async (signal) => {
      const place = await emptyPlace(backend);
      const first = forThisTest(await serveAt(place, ['--max-concurrent-solves=1']));
      const { id: modelID } = await first.call('UploadModel', tiny().model);
      const done = await first.solve({ modelID, options: { detach: true } }).ended;
      const running = first.solve(detached());
      await reachGoodPlan(running);
      const queuedId = await first.solve({ modelID, options: { detach: true } }).runId;
      first.child.kill(signal);
      const before = await running.ended;
      expect(before.code).toBe(status.UNAVAILABLE);
      expect((await first.done).code).toBe(signal === 'SIGTERM' ? 0 : null);

      const second = forThisTest(await serveAt(place));
      const runId = await running.runId;
      const watcher = second.watch(runId);
      await expect.poll(async () => (await show(second, runId)).logs.at(-1).message, SLOW).toBe('Started attempt 2');
      const { sequence, iterations, elapsedSeconds } = before.last.progress;
      await expect.poll(() => watcher.messages.at(-1)?.progress.iterations, SLOW).toBeGreaterThan(iterations);
      await second.call('Stop', { runId });
      const after = await watcher.ended;
      expectOneStream([...before.messages, ...after.messages]);
      // The clock that the time limit goes by has not started again.
      const resumed = after.messages.find(({ progress }) => progress.sequence > sequence);
      expect(resumed.progress.elapsedSeconds).toBeGreaterThan(elapsedSeconds);
      const { run, logs } = await show(second, runId);
      expect(run).toMatchObject({ status: 'RUN_STATUS_SUCCEEDED', attempts: 2 });
      expect(logs.map(({ message }: any) => message.split(':')[0])).toEqual([
        'Accepted',
        'Started',
        'Queued again',
        'Started attempt 2',
      ]);
      expect((await second.watch(queuedId).ended).last.objective).toBe(TINY_COST);
      expect((await second.watch(done.last.progress.runId).ended).messages).toEqual([done.last]);
      expect((await show(second, done.last.progress.runId)).run.attempts).toBe(1);
    },
  );

  /** SQLite's writes fail past a limit on file size; PostgreSQL's are made to give its error for a full disk. */
  async function setDiskFull(isFull: boolean, { database }: Place, { child }: Service) {
    if (!database) return void execFileSync('prlimit', [`--pid=${child.pid}`, `--fsize=${isFull ? 1 : 'unlimited'}:`]);
    const raise = `begin raise 'could not extend file' using errcode = 'disk_full'; end`;
    const triggers = ['runs', 'uploads', 'blob_parts'].map(
      (table) => `create trigger is_full before insert or update on dray.${table} execute function is_full();`,
    );
    const filling = `create function is_full() returns trigger language plpgsql as $$ ${raise} $$; ${triggers.join('')}`;
    await query(database, isFull ? filling : 'drop function is_full cascade');
  }

  test.skipIf(isMissing || (backend === 'SQLite' && !HAS_PRLIMIT))('a full disk loses no accepted run', async () => {
    const place = await emptyPlace(backend);
    const service = forThisTest(await serveAt(place, ['--patience=2s', '--max-concurrent-solves=2']));
    const running = service.solve(detached({ timeLimitSeconds: 3 }));
    await running.first;
    await setDiskFull(true, place, service);

    const code = place.database ? status.RESOURCE_EXHAUSTED : status.UNAVAILABLE;
    const refusal = { code, details: expect.stringMatching(/^the store cannot be written: .*disk/) };
    expect(await service.solve(detached()).ended).toMatchObject({ ...refusal, messages: [] });
    await expect(service.call('UploadModel', tiny().model)).rejects.toMatchObject(refusal);
    const evaluation = await service.solve({ ...tiny(), solveType: 'Evaluate' }).ended;
    expect(evaluation.code).toBe(status.OK);
    const before = await running.ended;
    expect(before).toMatchObject({ code, details: expect.stringContaining('the run is not lost') });
    expect([await readiness(service), await service.check()]).toEqual([503, { status: 'SERVING' }]);
    await sleep(3000);

    await setDiskFull(false, place, service);
    await expect.poll(() => readiness(service), SLOW).toBe(200);
    expectOneStream([...before.messages, ...(await service.watch(await running.runId).ended).messages]);
    await expect.poll(async () => (await service.runs('ListRuns')).runs.length, SLOW).toBe(2);
    const { runs } = await service.runs('ListRuns');
    expect(runs.map(({ id }: any) => id)).toEqual([evaluation.last.progress.runId, await running.runId]);
    expect(runs[1]).toMatchObject({ status: 'RUN_STATUS_SUCCEEDED', attempts: 1 });
  });
});

test('a run that was not detached is marked as failed after its server is killed', async () => {
  const place = await emptyPlace('SQLite');
  const first = await serveAt(place);
  const runId = await first.solve(endless()).runId;
  await show(first, runId);
  first.child.kill('SIGKILL');
  const outcome = await forThisTest(await serveAt(place)).watch(runId).ended;
  expect(outcome).toMatchObject({ code: status.UNAVAILABLE, details: expect.stringContaining('the server died') });
});

describe.skipIf(!POSTGRES)('with workers', () => {
  const attemptsAt = (service: Service, runId: string) =>
    expect.poll(async () => (await show(service, runId)).run.attempts, SLOW);

  test.each(['SIGKILL', 'SIGTERM', 'SIGSTOP'] as const)(
    'another goes on when one gets %s mid-solve',
    async (signal) => {
      const place = await emptyPlace('PostgreSQL');
      const [service, first] = (await Promise.all([serve([placeFlag(place)]), startWorker(place)])).map(
        forThisTest,
      ) as [Service, Service];
      const call = service.solve(detached({ detach: false }));
      await reachGoodPlan(call);
      const runId = await call.runId;
      const second = forThisTest(await startWorker(place));
      first.child.kill(signal);
      await attemptsAt(service, runId).toBe(2);
      // A worker that was only frozen comes back, and must find that the run is no longer its own.
      if (signal === 'SIGSTOP') {
        first.child.kill('SIGCONT');
        await first.waitFor('stderr', /run let go/);
        first.child.kill('SIGTERM');
      }
      expect((await first.done).code).toBe(signal === 'SIGKILL' ? null : 0);
      const heard = call.messages.length;
      await expect.poll(() => call.messages.length, SLOW).toBeGreaterThan(heard + 2);

      await service.call('Stop', { runId });
      const { code, messages } = await call.ended;
      expect(code).toBe(status.OK);
      expectOneStream(messages);
      expect((await show(service, runId)).run).toMatchObject({ status: 'RUN_STATUS_SUCCEEDED', attempts: 2 });
      await second.waitFor('stderr', new RegExp(`"runId":"${runId}".*run finished`));
    },
  );

  test('a caller is told when there is no worker, while a detached run waits for one', async () => {
    const place = await emptyPlace('PostgreSQL');
    const service = forThisTest(await serve([placeFlag(place), '--patience=1s']));
    const waiting = service.solve({ ...tiny(), options: { detach: true } });
    const refusal = { code: status.UNAVAILABLE, details: expect.stringContaining('dray worker') };
    expect(await service.solve(tiny()).ended).toMatchObject(refusal);
    // Even without its job, which the keepers put back.
    await query(place.database!, 'delete from dray_queue.job');
    forThisTest(await startWorker(place));
    expect((await waiting.ended).last.objective).toBe(TINY_COST);
  });

  test("a server that shuts down gets its callers their workers' final plans", async () => {
    const place = await emptyPlace('PostgreSQL');
    const [service] = (await Promise.all([serve([placeFlag(place)]), startWorker(place)])).map(
      forThisTest,
    ) as Service[];
    const call = service.solve(endless());
    await call.first;
    service.child.kill('SIGTERM');
    expect(await call.ended).toMatchObject({ code: status.OK, last: { progress: { stopReason: 'STOPPED' } } });
    expect((await service.done).code).toBe(0);
  });

  test('a run that has outlived too many holders is given up', async () => {
    const place = await emptyPlace('PostgreSQL');
    const service = forThisTest(await serve([placeFlag(place)]));
    const call = service.solve(detached());
    await call.runId;
    await query(place.database!, `update dray.runs set holder = 'dead', held_at = 0, takeovers = 5`);
    expect(await call.ended).toMatchObject({
      code: status.UNAVAILABLE,
      details: expect.stringContaining('6 processes died'),
    });
  });

  test('runs and their streams outlast a crash of PostgreSQL', async () => {
    const cluster = ownCluster();
    const processes = await Promise.all([serve([placeFlag(cluster)]), startWorker(cluster), startWorker(cluster)]);
    const [service] = processes.map(forThisTest) as Service[];
    const [long, short] = [service.solve(detached()), service.solve(detached({ timeLimitSeconds: 3, detach: false }))];
    await Promise.all([long.first, short.first]);
    const queued = service.solve({ ...tiny(), options: { detach: true } });
    await queued.runId;

    cluster.crash();
    const refusal = { code: status.UNAVAILABLE, details: expect.stringContaining('the store cannot be') };
    expect(await service.solve(tiny()).ended).toMatchObject(refusal);
    expect([await readiness(service), await service.check()]).toEqual([503, { status: 'SERVING' }]);
    const stranger = await service.sending({ apitoken: 'dray_unknown' }).solve(tiny()).ended;
    expect(stranger.details).toBe('the API key cannot be checked while the store is failing');
    // The short run ends meanwhile, and every hold lapses.
    await sleep(5000);
    cluster.restart();

    expect((await queued.ended).last.objective).toBe(TINY_COST);
    await service.call('Stop', { runId: await long.runId });
    for (const call of [long, short]) expectOneStream((await call.ended).messages);
    expect((await service.solve(tiny()).ended).last.objective).toBe(TINY_COST);
    const { runs } = await service.runs('ListRuns');
    expect(runs).toMatchObject(Array.from({ length: 4 }, () => ({ status: 'RUN_STATUS_SUCCEEDED', attempts: 1 })));
    expect(await readiness(service)).toBe(200);
  });
});
