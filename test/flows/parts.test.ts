import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nextFiring, readSchedule } from '../../src/apps/timetable.js';
import { Pool, flow, pickBest } from '../../src/flows/index.js';
import { decodeValue, encodeValue } from '../../src/flows/values.js';
import { prune } from '../../src/runs/store/retention.js';
import { Store } from '../../src/runs/store/store.js';
import { ROOT, scratchFolder } from '../e2e/support/process.js';
import { project, scratchStore } from './support.js';

test('wrong connections between steps do not compile, and the examples do', () => {
  const check = (folder: string) =>
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', folder], { cwd: ROOT }).toString();
  expect(['test/flows/types', 'examples/flows'].map(check)).toEqual(['', '']);
});

test('any storable value comes back as it was', () => {
  const leaf = fc
    .oneof(fc.jsonValue({ maxDepth: 0 }), fc.double(), fc.bigInt(), fc.date({ noInvalidDate: true }), fc.uint8Array())
    .filter((it) => !Object.is(it, -0));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(fc.option(tie('value'), { nil: undefined }), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', '$', 'is', '__proto__'), tie('value')),
      fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((entries) => new Map(entries)),
      fc.array(tie('value'), { maxLength: 2 }).map((items) => new Set(items)),
    ),
  }));
  fc.assert(
    fc.property(value, (it) => {
      expect(decodeValue(encodeValue(it, 'x'))).toEqual(it);
    }),
    { seed: 12, numRuns: 500 },
  );
  const loop: any = { list: [] };
  loop.list.push(loop);
  expect(() => encodeValue(loop, 'x')).toThrow('x.list[0]: holds itself');
  expect(() => encodeValue({ a: () => 1 }, 'x')).toThrow('x.a: is a function');
});

test('pickBest takes the first of the lowest, passes over what has no value, and logs the rest', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const outputs = [NaN, 5, undefined, 2, 2, -Infinity].map((value, id) => ({ id, statistics: { result: { value } } }));
  expect([
    pickBest([undefined, ...outputs]).id,
    pickBest(outputs, { highest: true }).id,
    pickBest(outputs, { path: 'id' }).id,
  ]).toEqual([3, 1, 0]);
  expect(logged).toHaveBeenCalledWith('statistics.result.value, best first: 2, 2, 5');
  expect(() => pickBest([outputs[0]])).toThrow('none of the 1 outputs has a finite');
});

test('a pool works alone', async () => {
  const [pool, events] = [new Pool(2), [] as string[]];
  const jobs = [60, 5, 0].map((ms, reference) =>
    pool.submit({
      name: `job ${ms}`,
      reference,
      args: [ms],
      async run(wait) {
        await sleep(wait);
        if (wait === 0) throw new Error('none');
        return Pool.current()!.storage.get('own');
      },
      onStart: (job) => void (job.storage.set('own', reference), events.push(`start ${reference}`)),
      onDone: ({ done }) => void events.push(`done ${reference} ${done}`),
    }),
  );
  expect(await pool.waitOne()).toMatchObject({ name: 'job 5', reference: 1, result: 1 });
  await pool.join();
  expect(events.slice(0, 4)).toEqual(['start 0', 'start 1', 'done 1 true', 'start 2']);
  expect(jobs).toMatchObject([{ done: true, result: 0 }, {}, { done: true, error: { message: 'none' } }]);
  expect([await pool.waitOne(), await pool.waitOne(), await pool.waitOne()].map(Boolean)).toEqual([true, true, false]);
  expect([new Pool(-1).size, Pool.current()]).toEqual([availableParallelism(), undefined]);
});

describe('past runs', () => {
  const { options, client } = scratchStore();
  const f = flow('kept');
  const count = f.step('count', {}, async (input, { flows, artifact, report }) => {
    if (input === 'fail') throw new Error('asked to');
    artifact('when', new Map([['day', new Date(0)]]));
    report('<h1>Plan</h1>');
    return 1 + ((await (await (await flows()).latestSuccessfulRun('kept'))?.result<number>()) ?? 0);
  });
  const counting = f.returns(count);

  test('are found by their tags, from within a step too, and have their artifacts', async () => {
    const reports = scratchFolder();
    vi.stubEnv('DRAY_FLOW_REPORTS', reports);
    const first = await counting.run({ ...options, tags: ['north', 'monday'] }).finally(() => vi.unstubAllEnvs());
    const second = await counting.run({ ...options, tags: ['north'] });
    await expect(counting.run({ ...options, tags: ['north'], input: 'fail' })).rejects.toThrow('asked to');
    const flows = await client();
    expect([first.result, second.result, await flows.flows(), flows.source]).toEqual([
      1,
      2,
      ['kept'],
      join(options.dataDir, 'dray.sqlite'),
    ]);
    expect((await flows.latestRun('kept', { tags: ['north'] }))!.status).toBe('failed');
    expect((await flows.latestSuccessfulRun('kept', { tags: ['north'] }))!.id).toBe(second.runId);
    expect(await flows.latestRun('kept', { tags: ['monday', 'south'] })).toBeUndefined();

    const run = (await flows.latestRun('kept', { tags: ['north', 'monday'] }))!;
    const [task] = (await run.step('count')).tasks;
    expect([task.path, await task.artifact('when')]).toEqual([
      `kept/${first.runId}/count/0`,
      new Map([['day', new Date(0)]]),
    ]);
    expect([
      await task.artifact('report'),
      readFileSync(join(reports, 'kept', run.id, 'count_0.html'), 'utf8'),
    ]).toEqual(['<h1>Plan</h1>', '<h1>Plan</h1>']);
    await run.addTags('shipped');
    await run.removeTags('monday');
    await expect(run.removeTags(run.systemTags[0])).rejects.toThrow('is a system tag');
    expect(await flows.runs('kept', { tags: ['shipped', run.systemTags[1]] })).toMatchObject([
      { tags: ['north', 'shipped'] },
    ]);
  });

  test('keep their artifacts for as long as they are kept themselves', async () => {
    const store = await Store.open(options);
    const pruneOld = async (keepRunsSeconds: number) => {
      await store.database.write((db) => db.updateTable('contents').set({ usedAt: 0 }).execute());
      await prune(store.database, { keepRunsSeconds, keepUploadsSeconds: 0, maxStoredMib: 100 });
      return (await store.database.read((db) => db.selectFrom('contents').selectAll().execute())).length;
    };
    // The empty parameters and config, no input, that input, the map, the report and two counts.
    expect([await pruneOld(1000), await pruneOld(0)]).toEqual([7, 0]);
    await store.close();
  });

  test('may have them in a bucket', async () => {
    const objects = new Map<string, Buffer>();
    const server = createServer(async (request, response) => {
      const body = await buffer(request);
      if (!request.headers.authorization?.startsWith('AWS4-HMAC-SHA256 Credential=id/')) response.statusCode = 403;
      else if (request.method === 'PUT') objects.set(request.url!, body);
      response.end(request.method === 'GET' ? objects.get(request.url!) : '<Code>AccessDenied</Code>');
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close());
    const env = {
      AWS_ENDPOINT_URL_S3: `http://127.0.0.1:${(server.address() as any).port}`,
      AWS_ACCESS_KEY_ID: 'id',
      AWS_SECRET_ACCESS_KEY: 'secret',
    };
    const body =
      "const f = flow('far', { profile: { store: 's3://plans/team' } }); export default f.returns(f.step('a', {}, () => 'far away'));";
    const { json } = project(body, {}, env);
    await json('flow run flow.ts');
    expect(await json(`flow result ${(await json('flow runs')).runs[0].id} a`)).toBe('far away');
    expect(
      [...objects].filter(([key, bytes]) => key.startsWith('/plans/team/') && bytes.toString() === '"far away"'),
    ).toHaveLength(1);
    await expect(project(body, {}, { ...env, AWS_ACCESS_KEY_ID: 'other' }).json('flow run flow.ts')).rejects.toThrow(
      '403 AccessDenied',
    );
  });
});

test("a profile's settings come from variables, the project's file, the home file, and then the built-in values", async () => {
  const files = {
    'dray-profiles.yaml': 'team: { store: shared, viewer: "http://project" }',
    '.config/dray/profiles.yaml': 'team: { viewer: "http://home", reports: out }\nleaky: {}',
  };
  const { json } = project('', files, {
    DRAY_PROFILE: 'team',
    DRAY_FLOW_STORE: 'mine',
    DRAY_DATABASE: 'postgres://me:hunter2@db/dray',
  });
  const { settings } = await json('flow status');
  expect(settings.map(({ value }: any) => value)).toEqual([
    'mine',
    'postgres://me:***@db/dray',
    'workers',
    'out',
    'http://project',
  ]);
  await expect(json('flow status --profile=taem')).rejects.toThrow('did you mean "team"');
  const leaky = project('', { 'dray-profiles.yaml': 'default: { metadata: "postgres://me:hunter2@db/dray" }' });
  await expect(leaky.json('flow status')).rejects.toThrow(/^(?!.*hunter2).*default.metadata: must hold no password/s);
});

test('a schedule goes by its zone, through a change of the clocks', () => {
  const next = (cron: string, zone: string | undefined, after: string) =>
    new Date(nextFiring(readSchedule(cron, zone, ''), Date.parse(after))).toJSON();
  expect(next('0 6 * * *', 'Europe/Dublin', '2031-03-29T06:00Z')).toBe('2031-03-30T05:00:00.000Z');
  expect(['hourly', 'daily', 'weekly'].map((word) => next(word, undefined, '2031-03-04T10:30Z').slice(8, 16))).toEqual([
    '04T11:00',
    '05T00:00',
    '09T00:00',
  ]);
  for (const cron of ['* * * * * *', '61 * * * *', '0 0 30 2 *', 'H * * * *', 'monthly'])
    expect(() => readSchedule(cron, undefined, 'when')).toThrow('when: ');
  expect(() => readSchedule('daily', 'Europe/Leeds', 'when')).toThrow('must have a time zone');
});
