import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { connectTo, gate, openLab, shellApp } from '../apps/support.js';
import { serveIndices } from '../flows/indices.js';
import { project } from '../flows/support.js';
import { dray, scratchFolder } from './support/process.js';
import { serve } from './support/service.js';
import { POSTGRES, emptyPlace, query, type Place } from './support/stores.js';

const MINUTE_MS = 60_000;

// A schedule's finest step is a minute, so these are set going first, and looked at last.
let alone: Awaited<ReturnType<typeof openLab>>;
const held = gate();
beforeAll(async () => {
  alone = await openLab();
  await alone.push('quick', shellApp("schedule: { cron: '* * * * *' }", 'report 1'));
  await alone.push('dropped', shellApp("schedule: { cron: '* * * * *' }", 'report 1'));
  await alone.push('dropped', shellApp());
});

describe.skipIf(!POSTGRES)('on PostgreSQL, with two servers and two workers', () => {
  let place: Place;
  let address: string;
  let workers: ReturnType<typeof dray>[];
  const on = () => `--database=${place.database}`;
  const startWorker = async (...flags: string[]) => {
    const worker = dray(['worker', on(), '--max-concurrent-solves=2', ...flags], {
      env: { DRAY_CACHE_DIR: scratchFolder(), TOP_SECRET: '1' },
    });
    await worker.waitFor('stdout', /working on/);
    return worker;
  };
  beforeAll(async () => {
    place = await emptyPlace('PostgreSQL');
    [{ address }] = await Promise.all([serve([on()]), serve([on()])]);
    workers = await Promise.all([
      startWorker('--cpu=1', '--memory=1000'),
      startWorker('--cpu=1', '--memory=4000', '--gpu=1'),
    ]);
    const { json } = project(
      "const f = flow('nightly', { schedule: { cron: '* * * * *', timeZone: 'Asia/Kolkata' } }); export default f.returns(f.step('a', {}, () => 5));",
    );
    await json('flow deploy flow.ts', on());
    await connectTo(address).push('slow', shellApp("schedule: { cron: '* * * * *' }", `${held.wait}; report 1`));
    // As if the last had been started long ago, and had yet to end.
    const { id } = await connectTo(address).submit('slow', '');
    await query(place.database!, `update dray.schedules set last_run_id = '${id}' where app_id = 'slow'`);
  }, 120_000);

  test('one flow spans both workers and the launcher, with its code, files and environment', async () => {
    const meeting = scratchFolder();
    const { json } = project(
      `import one from 'one';
      const f = flow('spread', { maxParallel: 4, files: { n: file({ default: 'n.txt', parse: Number }) } });
      const items = f.step('items', {}, () => [0, 1]);
      const met = f.step('meet', { needs: [items.each()], remote: { cpu: 1, memory: 500 } }, async ([item], { files, artifact }) => {
        fs.writeFileSync('${meeting}/' + item, '');
        await until('${meeting}/' + (1 - item));
        console.log('met');
        artifact('extra', new Set([item]));
        return [process.ppid, files.n + one, process.env.TOP_SECRET ?? process.env.DRAY_DATABASE ?? null];
      });
      const environment = { npm: { packages: { tick: '1.0.0' } } };
      const large = f.step('large', { needs: [met.join()], remote: { gpu: 1 }, environment }, async () => [process.ppid, (await import('tick')).default]);
      const script = f.python('script', { script: 'a.py', remote: true });
      export default f.returns(f.step('all', { needs: [met.join(), large, script] }, (all) => all));`,
      {
        'n.txt': '10',
        'node_modules/one/index.js': 'module.exports = 1;',
        'a.py': 'import b; print(b.N)',
        'b.py': 'N = 3',
      },
      (await serveIndices()).env,
    );
    const [met, large, script] = await json('flow run flow.ts', on());
    const pids = workers.map(({ child }) => child.pid!);
    expect(new Set(met)).toEqual(new Set(pids.map((pid) => [pid, 11, null])));
    expect([large, script]).toEqual([[pids[1], '1.0.0'], 3]);
    const [{ id }] = (await json('flow runs spread', on())).runs;
    expect(await json(`flow result ${id} meet 1 --artifact extra`, on())).toEqual([1]);
  });

  test('a request that no worker could meet is refused, and a remote failure or time-out has its cause', async () => {
    const { json } = project(`const f = flow('unmet', { config: config({ memory: 5000 }) });
      const work = f.step('work', { repeat: 2, catch: true, timeout: 3, remote: ({ memory }) => ({ memory }) }, (_, { copy }) => {
        if (copy === 0) throw new Error('no vans');
        for (;;);
      });
      export default f.returns(work);`);
    await expect(json('flow run flow.ts', on())).rejects.toThrow(
      'step work: remote: asks for cpu 1, memory 5000 MB, gpu 0, which no worker has',
    );
    const caught = await json('flow run flow.ts --config-value config {"memory":1}', on());
    expect(caught.map((it: any) => it.caught.message)).toEqual(['no vans', 'it timed out after 3 s']);
  });

  test('a schedule fires once, and not while its last run goes on', { timeout: 150_000 }, async () => {
    const { apps, awaitRun } = connectTo(address);
    const runsOf = async (appId: string) => (await apps.listAppRuns({ appId })).runs;
    const settledOf = async (appId: string) =>
      (await query(place.database!, `select settled_until from dray.schedules where app_id = '${appId}'`))[0]
        .settled_until;
    await expect.poll(async () => (await settledOf('slow')) % MINUTE_MS, { timeout: 80_000, interval: 500 }).toBe(0);
    await expect.poll(() => runsOf('nightly')).not.toEqual([]);
    // Any second firing would have come by now.
    await sleep(2000);
    const runs = await runsOf('nightly');
    expect(new Set(runs.map(({ name }) => name)).size).toBe(runs.length);
    expect(await awaitRun(runs[0].id)).toMatchObject({
      name: expect.stringMatching(/^scheduled for .*:00\.000Z$/),
      indicators: { 'result.value': 5 },
    });
    expect(await runsOf('slow')).toHaveLength(1);
    held.open();
  });

  test("a dead worker's task goes to the other", async () => {
    const { cwd, start, linesOf } = project(`const f = flow('moved', { params: { here: param() } });
      export default f.returns(f.step('work', { remote: true }, async (_, { params }) => {
        fs.appendFileSync(params.here + '/pids', process.ppid + '\\n');
        await until(params.here + '/open');
        return process.ppid;
      }));`);
    const running = start(`flow run flow.ts --here ${cwd}`, on());
    await expect.poll(() => linesOf('pids')).toHaveLength(1);
    workers.find(({ child }) => `${child.pid}` === linesOf('pids')[0])!.child.kill('SIGKILL');
    await expect.poll(() => linesOf('pids')).toHaveLength(2);
    writeFileSync(join(cwd, 'open'), '');
    expect((await running.done).stdout).toBe(`${linesOf('pids')[1]}\n`);
  });
});

test(
  'on one machine the keeper fires a schedule, unless a later push has dropped it',
  { timeout: 100_000 },
  async () => {
    const runsOf = async (appId: string) => (await alone.apps.listAppRuns({ appId })).runs;
    await expect.poll(() => runsOf('quick'), { timeout: 80_000, interval: 500 }).not.toEqual([]);
    const names = (await runsOf('quick')).map(({ name }) => name);
    expect([new Set(names).size, await runsOf('dropped')]).toEqual([names.length, []]);
  },
);
