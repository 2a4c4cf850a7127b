// Runs that are taken from the store, whose inputs may come slowly or not at all.
import { randomUUID } from 'node:crypto';
import { pino } from 'pino';
import { firstValueFrom } from 'rxjs';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Executor } from '../../src/runs/executor.js';
import { DEFAULT_LIMITS } from '../../src/runs/limits.js';
import { Store } from '../../src/runs/store/store.js';
import { modelSchema, solveRequestSchema } from '../../src/schema/routing.js';
import { TINY_COST, scattered, tiny } from '../e2e/support/requests.js';
import { BACKENDS, emptyPlace } from '../e2e/support/stores.js';

const HOUR = 3_600_000;

describe.for(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  let store: Store;
  let executor: Executor;
  let payload: { model: string; owner: string; bytes: Uint8Array };
  beforeEach(async ({ skip }) => {
    skip(isMissing);
    store = await Store.open(await emptyPlace(backend));
    executor = new Executor(store, DEFAULT_LIMITS, pino({ level: 'silent' }));
    onTestFinished(() => executor.close().then(() => store.close()));
    const modelID = await store.inputs.addUpload('', modelSchema.encode(modelSchema.fromJson(tiny().model)), 1);
    const bytes = solveRequestSchema.encode(solveRequestSchema.fromJson({ modelID }));
    payload = { model: 'routing', owner: '', bytes };
  });

  async function queueRun() {
    const run = { id: randomUUID(), owner: '', model: 'routing', icepackType: '', options: '{}', isDetached: true };
    await store.runs.add({ ...run, request: payload.bytes });
    return run.id;
  }

  const row = (id: string) => store.runs.get(id, undefined);
  const setRuns = (fields: object) => store.database.write((db) => db.updateTable('runs').set(fields).execute());
  const rename = (from: string, to: string) =>
    store.database.write((db) => db.schema.alterTable(from).renameTo(to).execute());
  const hideUploads = () => rename('uploads', 'hidden');
  const attempt = async (id: string) => (await executor.take(id))!.done.then(() => row(id));
  const submit = (isDetached: boolean) =>
    executor.begin({ ...payload, isDetached, arrivedAt: Date.now(), deadline: Infinity }).accepted;

  test('a claim is kept alive while a large request is read', async () => {
    const id = await queueRun();
    const lapsed: unknown[] = [];
    vi.spyOn(store.runs, 'request').mockImplementationOnce(async () => {
      await setRuns({ heldAt: 0 });
      await executor.attempts.renew();
      lapsed.push(await store.holds.lapsed(HOUR));
      return payload.bytes;
    });
    expect(await attempt(id)).toMatchObject({ status: 'succeeded', attempts: 1 });
    expect(lapsed).toEqual([[]]);
  });

  test('a run goes on with the time that its messages say was used, and so ends at its limit', async () => {
    const request = scattered(40, { timeLimitSeconds: 3000 });
    payload.bytes = solveRequestSchema.encode(solveRequestSchema.fromJson(request));
    const id = await queueRun();
    const { hold } = (await store.holds.claim(id, 'gone'))!;
    const progress = { sequence: 1, elapsedSeconds: 2999.9 };
    const plan = { kind: 'plan' as const, response: Buffer.of(), progress, checkpoint: Buffer.from('[]') };
    await store.holds.save(hold, { plan, ending: { status: 'queued', reason: 'gone' } });
    expect(await attempt(id)).toMatchObject({ status: 'succeeded', elapsedSeconds: expect.closeTo(3000, -2) });
  });

  test('an accepted run whose upload cannot be read is queued again, whether it is new or has waited', async () => {
    await hideUploads();
    const { run, done } = await submit(true);
    await done;
    expect(await row(run.id)).toMatchObject({ status: 'queued', holder: null });
    expect(await attempt(run.id)).toMatchObject({ status: 'queued', holder: null });
    await rename('hidden', 'uploads');
    expect(await attempt(run.id)).toMatchObject({ status: 'succeeded', objective: TINY_COST, attempts: 3 });
  });

  test('it fails in the end, and at once if nobody could go on with it', async () => {
    const FAILED = { status: 'failed', failure: expect.stringContaining('the store cannot be read') };
    const id = await queueRun();
    await setRuns({ attempts: 20 });
    await hideUploads();
    expect(await attempt(id)).toMatchObject(FAILED);
    const { run, done } = await submit(false);
    await done;
    expect(await row(run.id)).toMatchObject(FAILED);
  });

  test('a submission whose upload cannot be read is refused, rather than kept as a bad one', async () => {
    await hideUploads();
    await expect(firstValueFrom(executor.admit(payload))).rejects.toMatchObject({ code: 'unavailable' });
  });
});
