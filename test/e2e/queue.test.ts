// What a client sees of runs, which must be the same on one machine and on the shared queue.
import { status } from '@grpc/grpc-js';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TINY_COST, endless, scattered, tiny, withoutVehicles } from './support/requests.js';
import { definition, type Service } from './support/service.js';
import { BACKENDS, emptyPlace, serveAt, type Place } from './support/stores.js';

const SOLVED = { code: status.OK, last: { objective: TINY_COST } };
const STOPPED = { code: status.OK, last: { progress: { isFinal: true, stopReason: 'STOPPED' } } };
const LIMITS = ['--max-concurrent-solves=1', '--max-queued-runs=2'];

for (const { backend, isMissing } of BACKENDS) {
  describe.skipIf(isMissing)(`on ${backend}`, () => {
    let place: Place;
    let service: Service;
    beforeAll(async () => {
      place = await emptyPlace(backend);
      service = await serveAt(place, LIMITS);
    });

    const show = (runId: string, parts = {}) => service.runs('GetRun', { run_id: runId, ...parts });
    const ending = async (runId: string) => (await service.watchRun(runId).ended).last.run;

    async function startEndless(options = {}) {
      const stream = service.solve(endless(options));
      await stream.first;
      const runId = await stream.runId;
      onTestFinished(() => service.call('Stop', { runId }).then(() => ending(runId)));
      return { ...stream, runId };
    }

    test.each([false, true])('a run is stored with all that it streamed (detached: %s)', async (detach) => {
      const request = scattered(60, { timeLimitSeconds: 1, seed: 3, minIntervalSeconds: 0.05, detach });
      const { messages, last } = await service.solve(request).ended;
      expect(messages.filter(({ progress }) => progress.isFinal)).toEqual([last]);

      const found = await show(last.progress.runId, { with_plan: true, with_request: true });
      const { objective, iterations, elapsedSeconds } = last.progress;
      expect(found.run).toMatchObject({
        model: 'routing',
        status: 'RUN_STATUS_SUCCEEDED',
        attempts: 1,
        objective,
        iterations,
      });
      expect(JSON.parse(found.run.options_json)).toEqual(request.options);
      expect(found.logs.map(({ message }: any) => message)).toEqual(['Accepted', 'Started']);
      expect(found.costs.at(-1)).toEqual({ elapsed_seconds: elapsedSeconds, objective });
      const streamed = messages.map(({ progress }) => progress.objective);
      expect(found.costs.map((point: any) => point.objective)).toEqual(expect.arrayContaining(streamed));
      expect(definition['dray.routing.v1.SolutionResponse'].deserialize(found.plan)).toEqual(last);
      expect(definition['dray.routing.v1.SolveRequest'].deserialize(found.request).model.jobs).toHaveLength(60);
    });

    test('a bad request fails with its faults, then and later', async () => {
      const call = service.solve(withoutVehicles());
      const outcome = await call.ended;
      expect(outcome).toMatchObject({
        code: status.INVALID_ARGUMENT,
        details: expect.stringContaining('model.vehicles'),
      });
      expect((await service.watch(await call.runId).ended).details).toBe(outcome.details);
      expect((await show(await call.runId)).run).toMatchObject({ status: 'RUN_STATUS_FAILED', error: outcome.details });
    });

    test('uploads and earlier runs stand for a model', async () => {
      const { id } = await service.call('UploadModel', tiny().model);
      const { last } = await service.solve({ modelID: id }).ended;
      expect(await service.solve({ modelID: last.progress.runId }).ended).toMatchObject(SOLVED);
    });

    test('heartbeats reach a watcher, after the newest plan', async () => {
      const run = await startEndless({ detach: true, heartbeatSeconds: 0.05 });
      await expect.poll(() => run.messages.at(-1).routes.length, { timeout: 20_000 }).toBe(0);
      const watcher = service.watch(run.runId);
      expect((await watcher.first).routes).not.toEqual([]);
      await expect.poll(() => watcher.messages.at(-1).routes.length, { timeout: 20_000 }).toBe(0);
      await service.call('Stop', { runId: run.runId });
      const sequences = (await watcher.ended).messages.map(({ progress }) => progress.sequence);
      expect(sequences).toEqual([...new Set(sequences)].sort((a, b) => a - b));
    });

    test('runs wait their turn in order, up to the limit, and Evaluate does not wait', async () => {
      const run = await startEndless();
      const first = service.solve(tiny());
      await first.runId;
      expect((await service.solve({ ...tiny(), solveType: 'Evaluate' }).ended).code).toBe(status.OK);
      const second = service.solve(tiny());
      await second.runId;
      const refusal = { code: status.RESOURCE_EXHAUSTED, details: expect.stringContaining('maxQueuedRuns is 2') };
      expect(await service.solve(tiny()).ended).toMatchObject(refusal);
      expect((await service.runs('ListRuns', { status: 'RUN_STATUS_QUEUED' })).runs).toHaveLength(2);

      await service.call('Stop', { runId: run.runId });
      expect(await Promise.all([run.ended, first.ended, second.ended])).toMatchObject([STOPPED, SOLVED, SOLVED]);
      const startOf = async ({ runId }: typeof first) => {
        const { seconds, nanos = 0 } = (await show(await runId)).run.start_time;
        return seconds + nanos / 1e9;
      };
      expect(await startOf(first)).toBeLessThanOrEqual(await startOf(second));
    });

    test('a queued run gets a first plan if it is stopped, or if its deadline nears', { retry: 2 }, async () => {
      await startEndless();
      const stopped = service.solve(endless());
      await service.call('Stop', { runId: await stopped.runId });
      const firstPlan = { isFinal: true, unservedJobs: 0, iterations: 0 };
      expect((await stopped.ended).last.progress).toMatchObject({ ...firstPlan, stopReason: 'STOPPED' });
      const { last } = await service.solve(endless(), { deadline: Date.now() + 2000 }).ended;
      expect(last.progress).toMatchObject({ ...firstPlan, stopReason: 'TIME_LIMIT' });
    });

    test("a running search sends its final plan before its call's deadline", { retry: 2 }, async () => {
      const outcome = await service.solve(endless(), { deadline: Date.now() + 1500 }).ended;
      expect(outcome).toMatchObject({ code: status.OK, last: { progress: { stopReason: 'TIME_LIMIT' } } });
    });

    test('a caller who leaves cancels its run', async () => {
      const run = await startEndless();
      run.cancel();
      expect(await ending(run.runId)).toMatchObject({ status: 'RUN_STATUS_CANCELED' });
    });

    test('a cancelled run keeps its best plan, and can then be deleted', async () => {
      const run = service.solve(endless({ detach: true }));
      const { progress } = await run.first;
      const name = { run_id: progress.runId };
      const queued = service.solve(endless({ detach: true }));
      await service.runs('CancelRun', { run_id: await queued.runId });
      expect(await queued.ended).toMatchObject({ code: status.CANCELLED, messages: [] });

      await expect(service.runs('DeleteRun', name)).rejects.toMatchObject({ code: status.FAILED_PRECONDITION });
      await service.runs('CancelRun', name);
      const cancelled = await ending(progress.runId);
      expect(cancelled.status).toBe('RUN_STATUS_CANCELED');
      expect(cancelled.objective).toBeLessThanOrEqual(progress.objective);
      await service.runs('DeleteRun', name);
      expect((await service.watch(progress.runId).ended).code).toBe(status.NOT_FOUND);
    });

    test('an idempotency key makes one run of a submission, however it is retried', async () => {
      const client = service.sending({ 'idempotency-key': 'order 66' });
      const calls = [client.solve(endless()), client.solve(endless())];
      const [runId, twinId] = await Promise.all(calls.map((call) => call.runId));
      expect(twinId).toBe(runId);
      for (const call of calls) call.cancel();

      const retry = client.solve(endless());
      expect((await retry.first).progress).toMatchObject({ runId, isFinal: false });
      await service.call('Stop', { runId });
      const { last } = await retry.ended;
      expect((await client.solve(endless()).ended).messages).toEqual([last]);
      const { runs } = await service.runs('ListRuns');
      expect(runs.filter((run: any) => run.idempotency_key)).toMatchObject([
        { id: runId, status: 'RUN_STATUS_SUCCEEDED' },
      ]);
      expect(await client.solve(tiny()).ended).toMatchObject({
        code: status.FAILED_PRECONDITION,
        details: expect.stringContaining(runId),
      });
    });

    test('pages hold every run once, and a bad filter is named', async () => {
      for (let count = 0; count < 4; count++) await service.solve(tiny()).ended;
      const paged = [];
      for (let page_token: string | undefined = ''; page_token !== undefined;) {
        const page = await service.runs('ListRuns', { page_size: 3, page_token });
        paged.push(...page.runs);
        page_token = page.next_page_token;
      }
      expect(paged).toEqual((await service.runs('ListRuns')).runs);
      for (const request of [{ page_token: 'x' }, { page_size: 1001 }, { model: 'rooting' }, { status: 9 }]) {
        const refusal = {
          code: status.INVALID_ARGUMENT,
          details: expect.stringContaining(`${Object.keys(request)[0]}:`),
        };
        await expect(service.runs('ListRuns', request)).rejects.toMatchObject(refusal);
      }
    });

    test('another server on the same store can watch and stop a run', async () => {
      const run = await startEndless({ detach: true });
      const other = await serveAt(place, LIMITS);
      const watcher = other.watch(run.runId);
      await watcher.first;
      await other.call('Stop', { runId: run.runId });
      expect(await run.ended).toMatchObject(STOPPED);
      expect((await watcher.ended).last).toEqual((await run.ended).last);
      expect((await show(run.runId)).run.attempts).toBe(1);
    });
  });
}
