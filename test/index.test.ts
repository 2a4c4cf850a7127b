import { lastValueFrom, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { DrayError, SolveType, StopReason, solve } from '../src/index.js';
import { launch } from './e2e/support/process.js';
import { TINY_COST, endless, scattered, tiny } from './e2e/support/requests.js';

test('solves a plain object', async () => {
  const { objective, progress } = await lastValueFrom(solve(tiny()));
  expect(objective).toBe(TINY_COST);
  expect(progress).toMatchObject({ isFinal: true, stopReason: StopReason.OPTIMAL });
});

test('runs several solves at once', async () => {
  const requests = [tiny(), { ...tiny(), solveType: SolveType.Evaluate }];
  const finals = await Promise.all(requests.map((request) => lastValueFrom(solve(request))));
  expect(finals.map(({ objective }) => objective)).toEqual([TINY_COST, 2000]);
});

test('ends with the best plan so far on the stop signal', async () => {
  const stop = new AbortController();
  const final = await lastValueFrom(solve(endless(), { stopSignal: stop.signal }).pipe(tap(() => stop.abort())));
  expect(final.progress).toMatchObject({ stopReason: StopReason.STOPPED, unservedJobs: 0 });
});

test('gives up on a worker that has not answered the stop signal within the grace', async () => {
  const controls = { stopSignal: AbortSignal.abort(), stopGraceSeconds: 0 };
  const refusal = { code: 'unavailable', message: 'the run did not stop within 0 s' };
  await expect(lastValueFrom(solve(scattered(5000), controls))).rejects.toMatchObject(refusal);
});

test.each([
  ['a misspelt key', { model: { ...tiny().model, vehicels: [] } }, 'model.vehicels'],
  ['no vehicles', { model: { ...tiny().model, vehicles: [] } }, 'model.vehicles'],
])('fails with a DrayError on %s', async (_, request, path) => {
  const error = await lastValueFrom(solve(request)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DrayError);
  expect(error).toMatchObject({ code: 'invalid', faults: [{ path }] });
});

test('lets the process exit once it is unsubscribed', { timeout: 20_000 }, async () => {
  const input = `
    import { solve } from 'dray-routing';
    const subscription = solve(${JSON.stringify(endless({ threads: 2 }))}).subscribe(({ progress }) => {
      console.log(progress.isFinal);
      subscription.unsubscribe();
    });`;
  const outcome = await launch(process.execPath, ['--input-type=module'], { input }).done;
  expect(outcome).toEqual({ code: 0, stdout: 'false\n', stderr: '' });
});
