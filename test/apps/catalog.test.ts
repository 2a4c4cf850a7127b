import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { prune } from '../../src/runs/store/retention.js';
import { Store } from '../../src/runs/store/store.js';
import { ROOT } from '../e2e/support/process.js';
import { BACKENDS, emptyPlace } from '../e2e/support/stores.js';
import { archiveOf, bytes, connectTo, openLab, shellApp, text, type Lab } from './support.js';

const OPTIONS = `configuration:
  options:
    strict: true
    items:
      - { name: level, option_type: int, default: 1, additional_attributes: { min: 0, max: 10 } }
      - { name: rate, option_type: float, additional_attributes: { step: 0.1 } }
      - { name: city, option_type: string, required: true, additional_attributes: { values: [Cork, Sligo] } }
      - { name: fast, option_type: bool, default: false }`;
const example = (name: string) => readFileSync(join(ROOT, 'examples', name));
const ids = (resources: { id: string }[]) => resources.map(({ id }) => id);

describe.each(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  beforeEach(({ skip }) => skip(isMissing));
  let lab: Lab;
  beforeAll(async () => {
    if (!isMissing) lab = await openLab({ limits: { maxStoredMib: 2 } }, await emptyPlace(backend));
  });

  test('latest follows each push, a named version stays, and an unnamed one stays while it is used', async () => {
    const appId = 'pushed';
    const push = (value: number, id?: string) => lab.push(appId, shellApp('', `v=${value}`), id);
    const valueOf = async (instanceId: string) =>
      (await lab.run(appId, 'report $v', { instanceId })).indicators['result.value'];
    const first = await push(1);
    await lab.apps.createInstance({ appId, id: 'production' });
    await push(2);
    await push(3);
    await lab.apps.createVersion({ appId, id: 'v3' });
    expect(ids((await lab.apps.listVersions({ appId })).versions)).toEqual([first.id, 'v3']);
    expect([await valueOf('production'), await valueOf('devint'), await valueOf('')]).toEqual([1, 3, 3]);
    await lab.apps.updateApp({ appId, defaultInstance: 'production' });
    expect(await valueOf('')).toBe(1);

    await expect(push(4, 'v3')).rejects.toThrow('version_id: is taken by another version');
    expect((await push(3, 'v3')).id).toBe('v3');
    await expect(lab.apps.deleteVersion({ appId, id: first.id })).rejects.toThrow(
      'is the version of the instance production',
    );
    await expect(lab.apps.deleteInstance({ appId, id: 'production' })).rejects.toThrow('default instance');
    await expect(lab.apps.updateInstance({ appId, id: 'latest', versionId: first.id })).rejects.toThrow(
      'follows each push',
    );
    const page = await lab.apps.listAppRuns({ appId, instanceId: 'latest', pageSize: 1 });
    expect(
      (await lab.apps.listAppRuns({ appId, instanceId: 'latest', pageToken: page.nextPageToken })).runs,
    ).toHaveLength(1);

    await lab.apps.deleteApp({ appId });
    await expect(lab.apps.getAppRun({ runId: page.runs[0].id })).rejects.toMatchObject({ code: 'not-found' });
    await lab.apps.createApp({ id: appId });
    await expect(lab.submit(appId, '')).rejects.toThrow('has no code yet');
  });

  test("a run's options win over its instance's, and those over the manifest's, and all are checked first", async () => {
    const appId = 'optioned';
    await lab.push(appId, shellApp(OPTIONS));
    await lab.apps.createInstance({ appId, id: 'west', options: { city: 'Sligo', level: '2', rate: '0.3' } });
    const run = await lab.run(appId, 'echo "$@" >&2; report 1', {
      instanceId: 'west',
      options: { level: '+3', fast: 'TRUE' },
    });
    expect(run.lines).toEqual(['--level=3 --fast=true --city=Sligo --rate=0.3']);
    const refusal = (options: object) => lab.submit(appId, '', { options }).catch(({ message }) => message.split('\n'));
    expect(await refusal({})).toEqual(['options.city: is required']);
    expect(await refusal({ level: '11', rate: '0.25', city: 'cork', fast: 'maybe', levle: '1' })).toEqual([
      'options.level: must be from 0 to 10; got "11"',
      'options.rate: must be in steps of 0.1 from 0; got "0.25"',
      'options.city: is not one of the choices; did you mean "Cork"?; got "cork"',
      'options.fast: must be true or false; got "maybe"',
      'options.levle: is not an option; did you mean "level"?; got "1"',
    ]);
    expect((await lab.apps.listAppRuns({ appId })).runs).toHaveLength(1);
  });

  test("an input set holds uploads and past runs, or an instance's runs in a span, and outlasts them", async () => {
    const appId = 'sets';
    await lab.push(appId, shellApp());
    const runs = [];
    for (const value of [1, 2, 3, 4]) runs.push(await lab.run(appId, `report ${value}`));
    const span = { instanceId: 'latest', startTime: runs[0].createdAt, endTime: runs[3].createdAt, maximumRuns: 2 };
    expect((await lab.apps.createInputSet({ appId, id: 'span', ...span })).inputIds).toEqual(ids(runs.slice(1, 3)));
    const upload = async (content: string) =>
      (await lab.apps.createInput({ appId, name: 'Día 1.json', content: bytes(content) })).id;
    expect([await upload('a'), await upload('a'), await upload('b')]).toEqual(['Dia-1', 'Dia-1', 'Dia-1-3e23e816']);
    await lab.apps.createInputSet({ appId, id: 'named', inputIds: ['Dia-1', runs[0].id] });
    await expect(lab.apps.deleteInput({ appId, id: 'Dia-1' })).rejects.toThrow('is in the input set named');

    const store = await Store.open(lab);
    await store.database.write(async (db) => {
      await db.updateTable('contents').set({ usedAt: 0 }).execute();
      await db.updateTable('blobParts').set({ writtenAt: 0 }).execute();
    });
    const { hash } = await store.contents.keep(bytes('sent a moment ago'));
    await prune(store.database, { keepRunsSeconds: 0, keepUploadsSeconds: 0, maxStoredMib: 100 });
    await prune(store.database, { keepRunsSeconds: 0, keepUploadsSeconds: 0, maxStoredMib: 100 });
    const kept = await store.database.read((db) => db.selectFrom('contents').select('hash').execute());
    await store.close();
    expect((await lab.apps.listAppRuns({ appId })).runs).toEqual([]);
    expect(kept).toContainEqual({ hash });
    expect(text((await lab.apps.getInput({ appId, id: runs[0].id })).content)).toBe('report 1');
    expect((await lab.run(appId, '', { inputId: runs[1].id })).indicators).toEqual({ 'result.value': 2 });
    await expect(lab.apps.createInput({ appId, id: 'large', content: Buffer.alloc(3 << 20) })).rejects.toThrow(
      'maxStoredMib is 2',
    );
  });

  test('a built-in solver takes any file that it reads, and words errors in its terms', async () => {
    const options = { 'solve.iterations': '50' };
    const sheets = (orders: string) => archiveOf({ 'fleet.csv': text(example('fleet.csv')), 'orders.csv': orders });
    expect((await lab.run('routing', await sheets(text(example('orders.csv'))), { options })).indicators).toMatchObject(
      { 'result.custom.unserved_jobs': 0 },
    );
    expect((await lab.run('routing', await sheets('id,lat,lon\na,91,0'), { options })).error).toMatch(
      /^orders\.csv.*91/,
    );
    expect((await lab.run('routing', '{"model":', { name: 'cut.json' })).error).toContain(
      'cut.json:1:10: the file ends',
    );
    const stops = await lab.run('stops', example('stops.json'), {
      options: { ...options, 'solve.parallel_runs': '1', 'solve.seed': '4' },
    });
    const output = JSON.parse(text(stops.result!.output));
    expect([output.options.solve.iterations, output.statistics.result.value]).toEqual([
      50,
      stops.indicators['result.value'],
    ]);
    await expect(lab.submit('routing', '', { options: { 'solve.duration': '5' } })).rejects.toThrow(
      'must be at least 1ms',
    );
    await expect(lab.push('routing', shellApp())).rejects.toThrow('is that of a built-in app');
  });

  test('only an admin key changes what is shared, and a key sees only what is its own', async () => {
    const appId = 'guarded';
    const admin = connectTo(lab.address, (await lab.keys.createKey({ name: 'admin', admin: true })).secret);
    const planner = connectTo(lab.address, (await admin.keys.createKey({ name: 'planner' })).secret);
    await admin.push(appId, shellApp());
    await admin.apps.createInstance({ appId, id: 'next' });
    const shadow = {
      comparison: { baselineInstanceId: 'latest', candidateInstanceId: 'next' },
      terminationEvents: { maximumRuns: 1 },
    };
    const changes = Object.keys(planner.apps).filter((name) =>
      /^(create|update|delete|push)(App|Version|Instance|Secrets)$/.test(name),
    );
    expect(changes).toHaveLength(12);
    for (const name of changes)
      await expect((planner.apps as any)[name]({ appId, id: 'next' })).rejects.toMatchObject({ code: 'forbidden' });
    await expect(planner.experiments.createExperiment({ appId, design: { shadow } })).rejects.toMatchObject({
      code: 'forbidden',
    });
    const overHttp = await fetch(`http://${lab.httpAddress}/api/calls/dray.apps.v1.AppService/ListApps`, {
      method: 'POST',
    });
    expect(overHttp.status).toBe(401);

    const online = await admin.experiments.createExperiment({ appId, design: { shadow }, start: true });
    const run = await planner.run(appId, 'report 1');
    const batch = await planner.conduct(appId, {
      batch: { inputSetId: await planner.inputSet(appId, 'mine', ['report 1']), instanceIds: ['next'] },
    });
    expect((await admin.results(online)).progress!.succeeded).toBe(2);
    const shadowId = (await admin.experiments.listExperimentRuns(online)).runs[1].run!.id;
    const peeks = [
      () => admin.apps.getAppRun({ runId: run.id }),
      () => admin.apps.getInputSet({ appId, id: 'mine' }),
      () => admin.experiments.getExperiment(batch),
      () => admin.submit(appId, '', { inputId: run.id }),
      () => planner.apps.getAppRun({ runId: shadowId }),
    ];
    for (const peek of peeks) await expect(peek()).rejects.toMatchObject({ code: 'not-found' });
  });
});
