// With no server: the commands do the runs themselves.
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readExperimentFile, readMetricsFile } from '../../src/cli/experiments/files.js';
import { folderOf, gate, shellApp } from '../apps/support.js';
import { MAIN, ROOT, dray, launch, scratchFolder } from '../e2e/support/process.js';
import { serve } from '../e2e/support/service.js';

/** Runs a page's shell blocks as they stand, but for shorter searches. */
function paste(page: string) {
  const blocks = [...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(
    ([, block]) => block,
  );
  const script = blocks
    .join('')
    .replaceAll('npx dray', `'${process.execPath}' '${MAIN}'`)
    .replaceAll(/solve\.duration=(\S+)/g, (_, limits) => `solve.iterations=${limits.replaceAll('s', '00')}`)
    .replace('le 1%', 'le 50%');
  const cwd = scratchFolder();
  for (const name of ['examples', 'LICENSE']) symlinkSync(join(ROOT, name), join(cwd, name));
  return launch('sh', ['-ec', script], { cwd }).done.then((outcome) => ({ ...outcome, cwd }));
}

test('the walk through two time limits works', async () => {
  const { code, stderr, cwd } = await paste('experiments.md');
  expect([code, stderr]).toEqual([0, expect.stringMatching(/The candidate passes[^]*has 12 runs/)]);
  expect(readFileSync(join(cwd, 'runs.csv'), 'utf8').match(/succeeded/g)).toHaveLength(4);
});

test('so do the commands on the page of apps', async () => {
  const { code, stdout } = await paste('apps.md');
  expect([code, stdout.match(/"value":\d+/g)]).toEqual([0, ['"value":980', '"value":750']]);
});

test('an interrupted experiment is given back, and watching it finishes it', async () => {
  const { wait, open } = gate();
  const cwd = folderOf({ ...shellApp(), a: `${wait}; report $level` });
  await dray(['apps', 'push', 'model'], { cwd }).done;
  const comparing = dray(['compare', 'model', 'a', '--id=ab', '--baseline=level=1', '--candidate=level=2'], { cwd });
  await comparing.waitFor('stderr', /running/);
  comparing.child.kill('SIGINT');
  expect(await comparing.done).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('dray experiments watch model ab'),
  });
  open();
  const { code, stdout } = await dray(['experiments', 'watch', 'model', 'ab'], { cwd }).done;
  expect([code, JSON.parse(stdout).results]).toMatchObject([
    1,
    { passed: false, comparisons: [{ percent_difference: 100 }] },
  ]);
});

test("a multi-file run's files and assets are saved, and a failed run exits with 1", async () => {
  const script = 'echo s > outputs/solutions/plan; echo a > outputs/assets/chart; exit $level';
  const cwd = folderOf({ ...shellApp('configuration: { content: { format: multi-file } }'), 'day/script': script });
  await dray(['apps', 'push', 'model'], { cwd }).done;
  await dray(['apps', 'run', 'model', 'day', '--out=out', '--assets=art'], { cwd }).done;
  expect(['out/plan', 'art/chart'].map((path) => readFileSync(join(cwd, path), 'utf8'))).toEqual(['s\n', 'a\n']);
  const failed = await dray(['apps', 'run', 'model', 'day', '-o', 'level=3'], { cwd }).done;
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining('exited with code 3') });
});

test('runs on different roads are warned of, and flags that a server would ignore are refused', async () => {
  const dataDir = `--data-dir=${scratchFolder()}`;
  const compare = [
    'compare',
    'routing',
    'examples/tiny.json',
    '--id=ab',
    '--baseline=solve.iterations=1',
    '--candidate=solve.iterations=2',
    dataDir,
  ];
  await dray([...compare, '--detach']).done;
  const [{ run }] = JSON.parse((await dray(['experiments', 'runs', 'routing', 'ab', dataDir]).done).stdout).runs;
  await dray(['apps', 'runs', 'result', run.id, '--map=examples/town.osm', dataDir]).done;
  expect((await dray(['experiments', 'watch', 'routing', 'ab', dataDir]).done).stderr).toMatch(
    /different roads: a map of \d+ bytes; no map/,
  );
  await serve([dataDir]);
  const refused = await dray(['experiments', 'watch', 'routing', 'ab', '--map=examples/town.osm', dataDir]).done;
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('--map: has no effect, since the server') });
});

describe('a file', () => {
  const fileOf = (content: string) => {
    const path = join(scratchFolder(), 'f');
    writeFileSync(path, content);
    return path;
  };

  test('of an experiment may be YAML, or JSON with tabs, and keeps numbers as they were typed', async () => {
    const yaml = 'id: 7\nscenarios:\n  - inputSetId: days\n    options: { gap: [0.10, true] }';
    expect(await readExperimentFile(fileOf(yaml), 'scenario')).toEqual({
      id: '7',
      fields: { scenarios: [{ inputSetId: 'days', options: { gap: { values: ['0.10', 'true'] } } }] },
    });
    const json = JSON.stringify({ start_events: { time: '2031-03-01T15:00:00+01:00' }, description: null }, null, '\t');
    expect((await readExperimentFile(fileOf(json), 'shadow')).fields).toEqual({
      startEvents: { time: new Date('2031-03-01T14:00Z') },
    });
  });

  test.each([
    ['{"plan": {"start": "2031-02-30T10:00Z"}}', 'f:1:20: plan.start: must be a time with its zone'],
    ['{"maximum_run": 1}', 'maximum_run: is not a known field; did you mean "maximum_runs"?'],
    ['maximum_runs: -1', 'must be a whole number from 0'],
    ['plan: { instance_ids: old }', 'plan.instance_ids: must be a list'],
    ['{"id": ', 'is not valid YAML'],
  ])('of %s is refused', async (content, message) => {
    await expect(readExperimentFile(fileOf(content), 'switchback')).rejects.toThrow(message);
  });

  test('of metrics has one to a line, or JSON', async () => {
    const metric = {
      field: 'run.duration',
      metricType: 'direct-comparison',
      statistic: 'p95',
      params: { operator: 'le', tolerancePercent: 2.5 },
    };
    for (const content of [
      '# speed\r\nrun.duration: le p95 2.5%\r\n',
      JSON.stringify([metric]),
      JSON.stringify({ metrics: [metric] }),
    ])
      expect(await readMetricsFile(fileOf(content))).toEqual([metric]);
    await expect(readMetricsFile(fileOf('result.value: le\nvalue: le'))).rejects.toThrow(
      'f:2: field: must be a path under run or result',
    );
  });
});
