import { randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { firstValueFrom, toArray } from 'rxjs';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Follower } from '../../src/runs/follow.js';
import { SCHEMA_VERSION } from '../../src/runs/store/migrations.js';
import { prune } from '../../src/runs/store/retention.js';
import { Store, sqlitePath } from '../../src/runs/store/store.js';
import { BACKENDS, emptyPlace, type Place } from '../e2e/support/stores.js';

const MIB = 2 ** 20;
const HOUR = 3_600_000;
const FOREVER = { keepRunsSeconds: Infinity, keepUploadsSeconds: Infinity, maxStoredMib: 100 };
const text = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString();

function plan(sequence: number, objective: number, response: Uint8Array = Buffer.from(`plan ${sequence}`)) {
  const progress = { sequence, objective, elapsedSeconds: sequence / 2, iterations: 3e9 * sequence };
  return {
    kind: 'plan' as const,
    response,
    progress,
    checkpoint: Buffer.from(`[{"vehicle":0,"tasks":[${sequence}]}]`),
  };
}

describe.for(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  let place: Place;
  let store: Store;
  beforeEach(async ({ skip }) => {
    skip(isMissing);
    place = await emptyPlace(backend);
    store = await open();
  });

  async function open() {
    const opened = await Store.open(place);
    onTestFinished(() => opened.close());
    return opened;
  }

  async function addRun(fields = {}, limits?: { maxWaiting: number; maxWaitingBytes: number }) {
    const run = { id: randomUUID(), owner: '', model: 'routing', icepackType: '', options: '{}', isDetached: true };
    await store.runs.add({ ...run, request: Buffer.from('request'), ...fields }, limits);
    return run.id;
  }

  const claim = async (id: string, holder = 'a') => (await store.holds.claim(id, holder))!.hold;
  const row = (id: string) => store.runs.get(id, undefined);
  const change = (id: string, fields: object, table: 'runs' | 'uploads' = 'runs') =>
    store.database.write((db) => db.updateTable(table).set(fields).where('id', '=', id).execute());
  const countRows = async (table: 'blobParts' | 'runLogs' | 'runCosts') =>
    (await store.database.read((db) => db.selectFrom(table).selectAll().execute())).length;

  async function addEndedRun(hoursAgo: number, fields = {}) {
    const id = await addRun(fields);
    await store.holds.save(await claim(id), { ending: { status: 'succeeded' } });
    await change(id, { endedAt: Date.now() - hoursAgo * HOUR });
    return id;
  }

  test('a run is kept whole, and is there when the store is opened again', async () => {
    const request = randomBytes(2 * MIB + 1);
    const id = await addRun({ request, options: '{"seed":7}' });
    const hold = await claim(id);
    const costs = [{ sequence: 1, elapsedSeconds: 0.5, objective: 0.1 + 0.2 }];
    await store.holds.save(hold, { plan: plan(1, 30, randomBytes(3 * MIB)), costs });
    await store.holds.save(hold, { notes: [{ level: 'warning', message: `'; drop table runs; -- \0 é🚚` }] });
    await store.holds.save(hold, { plan: plan(2, 20), ending: { status: 'succeeded' } });

    store = await open();
    expect(await row(id)).toMatchObject({ status: 'succeeded', options: '{"seed":7}', objective: 20, iterations: 6e9 });
    expect(Math.abs((await row(id)).endedAt! - Date.now())).toBeLessThan(HOUR / 60);
    expect(request.equals((await store.runs.request(id))!)).toBe(true);
    expect(text((await store.runs.plan(id))?.bytes)).toBe('plan 2');
    expect(await store.history.costs(id)).toEqual(costs);
    const messages = (await store.history.logs(id)).map(({ message }) => message);
    expect(messages).toEqual(['Accepted', `'; drop table runs; -- \uFFFD é🚚`]);
  });

  test('a follower knows the final plan, even if it is stored between its reading of the run and of the plan', async () => {
    const id = await addRun();
    const hold = await claim(id);
    await store.holds.save(hold, { plan: plan(1, 30) });
    const readPlan = store.runs.plan.bind(store.runs);
    vi.spyOn(store.runs, 'plan').mockImplementationOnce(async () => {
      await store.holds.save(hold, { plan: plan(2, 20), ending: { status: 'succeeded' } });
      return readPlan(id);
    });
    const messages = await firstValueFrom(new Follower(store, 1000).messages(id).pipe(toArray()));
    expect(messages.map(({ kind, response }) => [kind, text(response)])).toEqual([['final', 'plan 2']]);
  });

  test.each([0, 1, MIB, MIB + 1])('an upload of %d bytes comes back, but only to its owner', async (size) => {
    const bytes = randomBytes(size);
    const id = await store.inputs.addUpload('ann', bytes, 10);
    expect(bytes.equals((await store.inputs.find(id, 'ann'))!.bytes)).toBe(true);
    expect(await store.inputs.find(id, 'bob')).toBeUndefined();
    expect(await store.inputs.find(`${id}\0`, 'ann')).toBeUndefined();
  });

  test('uploads are refused once they fill the store, and none is forgotten for it', async () => {
    const id = await store.inputs.addUpload('', randomBytes(0.75 * MIB), 1);
    await expect(store.inputs.addUpload('', randomBytes(0.5 * MIB), 1)).rejects.toThrow('maxStoredMib is 1');
    await prune(store.database, { ...FOREVER, maxStoredMib: 0 });
    expect(await store.inputs.hasUpload(id, '')).toBe(true);
  });

  test('uploads that come together cannot overfill it', async () => {
    const uploads = Array.from({ length: 6 }, () => store.inputs.addUpload('', randomBytes(0.4 * MIB), 1));
    expect((await Promise.allSettled(uploads)).filter(({ status }) => status === 'fulfilled')).toHaveLength(2);
  });

  test('a run never starts before it was accepted, however slow the write that told of that', async () => {
    const id = await addRun();
    const createdAt = Date.now() + HOUR;
    await change(id, { createdAt });
    await store.holds.save(await claim(id), { startedAt: Date.now() });
    expect((await row(id)).startedAt).toBe(createdAt);
  });

  test('lists are filtered, newest first, and page through runs of the same moment', async () => {
    const ids = [];
    for (const createdAt of [1000, 2000, 2000, 2000, 3000]) {
      ids.push(await addRun({ owner: 'ann', model: createdAt === 3000 ? 'matrix' : 'routing' }));
      await change(ids.at(-1)!, { createdAt });
    }
    await addRun({ owner: 'bob' });
    await store.holds.interrupt(ids[0], 'cancel');
    const list = async (filter: object, count = 9) => (await store.runs.list('ann', filter, count)).map(({ id }) => id);
    const middle = ids.slice(1, 4).sort().reverse();

    expect(await list({}, 2)).toEqual([ids[4], middle[0]]);
    expect(await list({ after: { createdAt: 2000, id: middle[0] } })).toEqual([middle[1], middle[2], ids[0]]);
    expect(await list({ since: 2000, until: 3000 })).toEqual(middle);
    expect(await list({ model: 'matrix' })).toEqual([ids[4]]);
    expect(await list({ status: 'canceled' })).toEqual([ids[0]]);
    expect(await store.runs.list(undefined, {}, 9)).toHaveLength(6);
  });

  test('of many processes that claim a run at once, one gets it', async () => {
    const id = await addRun();
    const stores = [store, await open(), await open()];
    const claims = await Promise.all([...stores, ...stores].map(({ holds }, index) => holds.claim(id, `${index}`)));
    expect(claims.filter(Boolean)).toHaveLength(1);
  });

  test('a holder that was taken for dead can write no more, and its successor goes on from its plan', async () => {
    const id = await addRun();
    const first = await claim(id);
    await store.holds.save(first, { startedAt: Date.now(), plan: plan(4, 50) });
    expect(await store.holds.lapsed(HOUR)).toEqual([]);
    await change(id, { resumedAt: 1000, heldAt: 8000 });
    const [lapsed] = await store.holds.lapsed(HOUR);
    expect(await store.holds.revoke(lapsed, { status: 'queued', reason: 'silence' })).toBe(true);

    const { hold, row: claimed } = (await store.holds.claim(id, first.holder))!;
    expect(claimed).toMatchObject({ attempts: 2, searchedMs: 7000 });
    const resumption = { plan: [{ vehicle: 0, tasks: [4] }], sequence: 4, iterations: 12e9 };
    expect(await store.holds.resumption(claimed)).toEqual(resumption);
    expect(await store.holds.save(first, { plan: plan(5, 99), ending: { status: 'succeeded' } })).toBe(false);
    expect(await store.holds.save(hold, { plan: plan(5, 40), ending: { status: 'succeeded' } })).toBe(true);
    expect(await store.holds.save(hold, { plan: plan(6, 30), ending: { status: 'failed' } })).toBe(false);
    expect(await row(id)).toMatchObject({ status: 'succeeded', objective: 40 });
    expect(await store.holds.claim(id, 'b')).toBeUndefined();
  });

  test('a holder that speaks again in time keeps its run', async () => {
    const id = await addRun({ holder: 'a' });
    await change(id, { heldAt: 0 });
    const [lapsed] = await store.holds.lapsed(HOUR);
    await store.holds.interrupt(id, 'stop');
    expect(await store.holds.renew('b', [id])).toEqual([]);
    expect(await store.holds.renew('a', [id])).toEqual([{ id, interruption: 'stop' }]);
    expect(await store.holds.revoke(lapsed, { status: 'failed' })).toBe(false);
  });

  test('a run that was cancelled is not queued again when its holder dies or gives it back', async () => {
    const [dying, leaving] = [await addRun({ holder: 'a' }), await addRun({ holder: 'b' })];
    for (const id of [dying, leaving]) await store.holds.interrupt(id, 'cancel');
    const ending = { status: 'queued', reason: 'gone' } as const;
    await store.holds.revoke(await row(dying), ending);
    await store.holds.save({ runId: leaving, holder: 'b', attempt: 1 }, { ending });
    for (const id of [dying, leaving]) expect((await row(id)).status).toBe('canceled');
  });

  test('the shared queue keeps to its limits, however many submit at once', async () => {
    const limits = { maxWaiting: 3, maxWaitingBytes: 100 };
    await expect(addRun({ request: randomBytes(101) }, limits)).rejects.toThrow('maxQueuedMib');
    const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => addRun({}, limits)));
    expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(3);
    expect(await store.holds.waiting(9)).toHaveLength(3);
  });

  test('an idempotency key names one run of each owner', async () => {
    const idempotency = { key: 'k', digest: 'd' };
    const id = await addRun({ owner: 'ann', idempotency });
    await addRun({ owner: 'bob', idempotency });
    await expect(addRun({ owner: 'ann', idempotency })).rejects.toMatchObject({ code: 'conflict' });
    expect((await store.runs.findByIdempotencyKey('ann', 'k'))?.id).toBe(id);
  });

  test('only an ended run can be deleted, by its owner, and nothing of it stays', async () => {
    const id = await addRun({ owner: 'ann' });
    const hold = await claim(id);
    await expect(store.runs.delete(id, 'ann')).rejects.toThrow('cancel it first');
    const costs = [{ sequence: 1, elapsedSeconds: 1, objective: 1 }];
    await store.holds.save(hold, { plan: plan(1, 1), costs, ending: { status: 'succeeded' } });
    await expect(store.runs.delete(id, 'bob')).rejects.toMatchObject({ code: 'not-found' });
    await store.runs.delete(id, 'ann');
    expect(await Promise.all((['blobParts', 'runLogs', 'runCosts'] as const).map(countRows))).toEqual([0, 0, 0]);
  });

  test('retention forgets by age, in any number', async () => {
    for (let count = 0; count < 60; count++) await addEndedRun(3);
    const recent = await addEndedRun(1);
    const [stale, fresh] = [
      await store.inputs.addUpload('', randomBytes(1), 1),
      await store.inputs.addUpload('', randomBytes(1), 1),
    ];
    await change(stale, { usedAt: Date.now() - 3 * HOUR }, 'uploads');
    await change(fresh, { createdAt: 0 }, 'uploads');

    expect(await prune(store.database, FOREVER)).toBe(0);
    expect(await prune(store.database, { ...FOREVER, keepRunsSeconds: 7200, keepUploadsSeconds: 7200 })).toBe(61);
    expect((await store.runs.list(undefined, {}, 99)).map(({ id }) => id)).toEqual([recent]);
    expect([await store.inputs.hasUpload(stale, ''), await store.inputs.hasUpload(fresh, '')]).toEqual([false, true]);
    expect(await countRows('blobParts')).toBe(2);
  });

  test('retention forgets the oldest runs for room, but nothing that an unfinished run may need', async () => {
    const request = randomBytes(0.4 * MIB);
    const [named, oldest, newest] = [
      await addEndedRun(9, { request }),
      await addEndedRun(8, { request }),
      await addEndedRun(7, { request }),
    ];
    const upload = await store.inputs.addUpload('', randomBytes(1), 9);
    const waiting = await addRun();
    await change(waiting, { createdAt: Date.now() - 5 * HOUR });
    await change(named, { usedAt: Date.now() - 5 * HOUR });
    await change(upload, { usedAt: Date.now() - 5 * HOUR }, 'uploads');

    expect(await prune(store.database, { ...FOREVER, keepUploadsSeconds: 1, maxStoredMib: 1 })).toBe(1);
    const isKept = async (id: string) => (await store.runs.find(id, undefined)) !== undefined;
    expect(await Promise.all([named, oldest, newest, waiting].map(isKept))).toEqual([true, false, true, true]);
  });

  test('the parts of a refused request are swept up later', async () => {
    await addRun({ request: randomBytes(2.5 * MIB) }, { maxWaiting: 0, maxWaitingBytes: 0 }).catch(() => {});
    await addRun();
    await prune(store.database, FOREVER);
    expect(await countRows('blobParts')).toBe(3);
    await store.database.write((db) => db.updateTable('blobParts').set({ writtenAt: 0 }).execute());
    await prune(store.database, FOREVER);
    expect(await countRows('blobParts')).toBe(1);
  });

  test('a key is stored only as a hash', async () => {
    const secret = await store.keys.create('ann', false);
    expect(JSON.stringify(await store.keys.list())).not.toContain(secret.slice(5, 15));
    await expect(store.keys.create('ann', true)).rejects.toThrow('is taken');
    await expect(store.keys.create('a n', true)).rejects.toThrow('name: must be 1 to 64');
    await expect(store.keys.revoke('bob')).rejects.toThrow('names no key');
  });

  test('processes that start together make the tables once', async () => {
    place = await emptyPlace(backend);
    const [one] = await Promise.all([open(), open(), open()]);
    const versions = await one.database.read((db) => db.selectFrom('schemaVersion').selectAll().execute());
    expect(versions).toHaveLength(SCHEMA_VERSION);
  });

  test('a newer schema is refused', async () => {
    await store.database.write((db) => db.insertInto('schemaVersion').values({ version: 99 }).execute());
    await expect(open()).rejects.toThrow(/cannot open .*schema is version 99.*upgrade Dray/);
  });

  test('a change is announced, on PostgreSQL to other processes too', async () => {
    const heard = firstValueFrom((place.database ? await open() : store).database.notices);
    const id = await addRun();
    while (!(await Promise.race([heard, sleep(50)]))) await store.holds.interrupt(id, 'stop');
    expect((await heard).runId).toBe(id);
  });
});

test('a file that is no database is refused by name', async () => {
  const place = await emptyPlace('SQLite');
  writeFileSync(sqlitePath(place.dataDir), 'This is not a database, but it is long enough to be taken for one.');
  await expect(Store.open(place)).rejects.toThrow(/--data-dir: cannot open .*dray\.sqlite: file is not a database/);
});

test.each(['mysql://dray:secret@host/dray', 'postgres://dray:sec/ret@host:port/dray'])(
  'the URL %s is refused without being shown',
  async (database) => {
    await expect(Store.open({ dataDir: '', database })).rejects.toThrow(/^--database: must be a URL(?!.*ret)/);
  },
);
