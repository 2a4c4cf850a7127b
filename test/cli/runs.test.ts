import { beforeAll, describe, expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { TINY_COST, endless, withoutVehicles } from '../e2e/support/requests.js';
import { serve, type Service } from '../e2e/support/service.js';

const dataDir = scratchFolder();
let service: Service;
beforeAll(async () => void (service = await serve([`--data-dir=${dataDir}`])));

const submit = (request: object) =>
  dray(['solve', '-', '--detach', `--server=${service.address}`], { input: JSON.stringify(request) }).done;

describe.each(['--server', '--data-dir'])('through %s', (flag) => {
  const runs = (args: string[], input = '') =>
    dray(['runs', ...args, `${flag}=${flag === '--server' ? service.address : dataDir}`], { input });
  const json = async (...args: string[]) => JSON.parse((await runs(args).done).stdout);

  test('a run is listed, shown and watched', async () => {
    const { stdout } = await dray([
      'solve',
      'examples/tiny.json',
      '--seed=5',
      '--detach',
      `--server=${service.address}`,
    ]).done;
    const id = stdout.trim();
    expect(await json('watch', id)).toMatchObject({ objective: TINY_COST, progress: { runId: id, isFinal: true } });
    const [page, run, request, none] = await Promise.all([
      json('list', '--status=succeeded', '--model=routing', '--since=1h', '--limit=1'),
      json('show', id),
      json('show', id, '--request'),
      json('list', '--until=2001-02-03'),
    ]);
    expect(page.runs).toMatchObject([{ id, status: 'succeeded', objective: TINY_COST, options: { seed: 5 } }]);
    expect(run).toMatchObject({ ...page.runs[0], logs: [{ message: 'Accepted' }, { message: 'Started' }] });
    expect(request.model.jobs).toHaveLength(2);
    expect(none).toEqual({ runs: [], nextPageToken: '' });
  });

  test('a cancelled run gives its watcher the best plan and a failure, and is deleted only on a yes', async () => {
    const id = (await submit(endless())).stdout.trim();
    const watcher = runs(['watch', id]);
    await watcher.waitFor('stderr', /running {2}cost/);
    expect((await runs(['cancel', id]).done).code).toBe(0);
    const { code, stdout, stderr } = await watcher.done;
    expect([code, JSON.parse(stdout).progress.unservedJobs]).toEqual([1, 0]);
    expect(stderr).toMatch(/error: the run was cancelled\n$/);

    expect(await runs(['delete', id]).done).toMatchObject({ code: 2, stderr: expect.stringContaining('--confirm') });
    expect((await runs(['delete', id], 'y\n').done).code).toBe(0);
    expect(await runs(['show', id]).done).toMatchObject({ code: 2, stderr: expect.stringContaining('names no run') });
  });
});

test('a bad request is not left with the server', async () => {
  expect(await submit(withoutVehicles())).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('model.vehicles'),
  });
});

test.each([
  [['runs', 'list', `--data-dir=${scratchFolder()}`], 'holds no store'],
  [['runs', 'list', '--data-dir=a', '--server=127.0.0.1:1'], 'only one of'],
  [['runs', 'list', '--since=2026-02-30'], 'Expected a date'],
  [['runs', 'list', '--api-key=k'], '--api-key needs --server'],
  [['serve', '--keep-runs=30'], 'with its unit'],
  [['serve', '--with-worker'], 'needs --database'],
  [['worker'], '--database'],
  [['solve', 'examples/tiny.json', '--detach'], 'needs --server'],
  [['solve', 'examples/tiny.json', '--model=vrp'], 'must name a kind of model'],
])('dray %j is a mistake of usage', async (args, message) => {
  expect(await dray(args).done).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
