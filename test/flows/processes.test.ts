import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf, isRunning, openLab, shellApp, text } from '../apps/support.js';
import { ROOT, dray, launch, scratchFolder } from '../e2e/support/process.js';
import { project } from './support.js';

test('after kill -9 during a fan-out, resume runs only the unfinished items', async () => {
  const { cwd, start, json, linesOf } =
    project(`const f = flow('wide', { params: { size: param({ default: 1 }) }, maxParallel: 2 });
    const items = f.step('items', {}, (_, { params }) => Array.from({ length: params.size }, (_, at) => at));
    const squares = f.step('square', { needs: [items.each()] }, async ([n]) => {
      fs.appendFileSync('started', n + ' ' + process.pid + '\\n');
      if (n === 3 || n === 6) await until('open');
      return n * n;
    });
    export default f.returns(squares.join());`);
  const first = start('flow run flow.ts --size 9');
  const [, runId] = await first.waitFor('stderr', /Run (\S+)/);
  const statuses = async () =>
    (await json(`flow tasks ${runId}`)).tasks
      .slice(1)
      .map(({ status }: any) => status[0])
      .join('');
  await expect.poll(statuses).toBe('sssrssrqq');
  first.child.kill('SIGKILL');
  await expect.poll(() => linesOf('started').filter((line) => isRunning(line.split(' ')[1]))).toEqual([]);

  rmSync(join(cwd, 'started'));
  writeFileSync(join(cwd, 'open'), '');
  expect(await json('flow resume flow.ts')).toEqual([0, 1, 4, 9, 16, 25, 36, 49, 64]);
  expect(
    linesOf('started')
      .map((line) => line[0])
      .sort(),
  ).toEqual(['3', '6', '7', '8']);
  expect((await json('flow runs wide')).runs).toMatchObject([
    { status: 'succeeded', resumedFrom: runId },
    { status: 'failed', error: 'its launcher died or fell silent' },
  ]);
});

test('a file of TypeScript runs as it is, with its imports, and stdout has only the result', async () => {
  const files = {
    'lib/sum.ts':
      "import { readFileSync } from 'node:fs'; enum Base { Ten = 10 } export const sum = (a: number): number => a + Base.Ten + +readFileSync(new URL('n.txt', import.meta.url), 'utf8');",
    'lib/n.txt': '100',
    'node_modules/thousand/index.js': 'module.exports = 1000;',
    'in.json': '1',
    'plan.json': '{ "a": 1, "b": 1 }',
  };
  const { start, json } = project(
    `import { sum } from './lib/sum.js'; import thousand from 'thousand';
    console.log('loading'); setInterval(() => {}, 1000);
    const f = flow('typed', { params: { maxStops: param({ default: 1, help: 'Most stops.' }), dry: param({ default: false }), key: param({ default: 'k3y', showDefault: false }) }, config: config('plan.json') });
    export default f.returns(f.step('add', {}, async (input, { params, config }) => {
      console.log('adding');
      return [sum(input as number) + thousand + (await import('thousand')).default, params.maxStops, params.dry, config, 2n];
    }));`,
    files,
  );
  const { stdout, stderr } = await start(
    'flow run flow.ts --dry --max_stops -9 --input in.json --config-value config {"a":2} --config-value config {"c":3}',
  ).done;
  expect([stdout, stderr]).toEqual(['[2111,-9,true,{"a":2,"c":3},"2"]\n', expect.stringContaining('[add_0] adding\n')]);
  expect((await start(`flow logs ${(await json('flow runs')).runs[0].id}`).done).stdout).toBe('[add_0] adding\n');
  expect((await start('flow run flow.ts --help').done).stdout).toMatch(
    /--max-stops <int> +Most stops. \(default: 1\)\n.*--dry <bool>.*\n +--key <string>\n/,
  );
  expect(await start('flow run flow.ts --max-stop 1').done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('did you mean "--max-stops"'),
  });
  expect(await start('flow show flow.ts').done).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining('graph LR\n  add(add)'),
  });
});

test('a time-out ends a process that is stuck, with its children, and a crash is a failure like any other', async () => {
  const { start, linesOf } = project(`import { spawn } from 'node:child_process';
    const f = flow('rough');
    f.step('rough', { timeout: '500ms', retry: 2 }, (_, { attempt }) => {
      if (attempt === 2) process.exit(7);
      if (attempt === 3) throw new RangeError('no vans');
      fs.writeFileSync('pids', process.pid + '\\n' + spawn('sleep', ['600']).pid);
      for (;;);
    });
    export default f;`);
  const { code, stderr } = await start('flow run flow.ts').done;
  expect([code, linesOf('pids').length, linesOf('pids').filter(isRunning)]).toEqual([1, 2, []]);
  expect(stderr).toMatch(
    /it timed out after 0.5 s[^]*its process exited with code 7[^]*RangeError: no vans\n.*flow\.ts:9:[^]*error: task rough_0: failed 3 times: no vans/,
  );
});

test.each([
  ['const a: = 1;', 'flow.ts:5:10: Unexpected "="'],
  ["import x from 'not-there'; x();", 'Could not resolve "not-there"'],
  ['export default 1;', 'must export a flow by default'],
  ["const f = flow('self'); f.step('a', {}, () => 1); await f.run();", 'call it from another file'],
])('a file with `%s` is refused', async (body, message) => {
  expect(await project(body).start('flow run flow.ts').done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test('a Python step gets JSON and its context, and its last words are the cause of a failure', async () => {
  const script = `import json, os, sys, helper
context, given = json.load(open(os.environ["DRAY_CONTEXT"])), json.load(sys.stdin)
json.dump([helper.N / given[0], context["index"], open(context["files"]["note"]).read()], sys.stdout)`;
  const { json } = project(
    `const f = flow('py', { params: { by: param.json({ default: [2, 4] }) }, files: { note: file({ default: 'note.txt' }) } });
    export default f.returns(f.python('share', { script: 'py/share.py', needs: [f.step('by', {}, (_, c) => c.params.by).each()] }).join());`,
    { 'py/share.py': script, 'py/helper.py': 'N = 8', 'note.txt': 'é' },
  );
  expect(await json('flow run flow.ts')).toEqual([
    [4, 0, 'é'],
    [2, 1, 'é'],
  ]);
  await expect(json('flow run flow.ts --by [0]')).rejects.toThrow('task share_0: failed: ZeroDivisionError');
});

test('a program runs a flow from its file', async () => {
  const { cwd } = project("const f = flow('called'); export default f.returns(f.step('pid', {}, () => process.pid));");
  const script = `import { runFlow } from 'dray-routing/flows'; const { result } = await runFlow('${cwd}/flow.ts', { dataDir: '${cwd}' }); console.log(typeof result, result === process.pid);`;
  expect((await launch(process.execPath, ['--input-type=module', '-e', script]).done).stdout).toBe('number false\n');
});

test('app steps take inputs, run configurations and secrets, and a failed or overdue run fails them', async () => {
  const lab = await openLab();
  await lab.push('sh', shellApp());
  await lab.push('files', shellApp('configuration: { content: { format: multi-file } }'));
  await lab.apps.createSecrets({
    appId: 'sh',
    id: 'live',
    secrets: [{ type: 'env', location: 'N', value: Buffer.from('70') }],
  });
  const { json } = project(`const f = flow('apps', { maxParallel: 2 });
    const inputs = f.step('inputs', {}, () => ['report $((N + level))', { input: 'report $level', options: { level: 2 } }, 'exit 4', 'exec sleep 600']);
    const runs = f.app('runs', { app: 'sh', from: inputs.each(), options: { level: 1 }, secrets: 'live', catch: true, timeout: 2, fullRun: true });
    const made = f.app('made', { app: 'files', from: f.step('script', {}, () => ({ script: 'printf a > outputs/solutions/out' })) });
    export default f.returns(f.step('all', { needs: [runs.join(), made] }, ([all, { files }]) => [...all.map((it) => it.caught?.message ?? it.output.statistics.result.value), files.out[0]]));`);
  expect(await json(`flow run flow.ts --data-dir ${lab.dataDir}`)).toEqual([
    71,
    2,
    expect.stringContaining('exited with code 4'),
    'it timed out after 2 s',
    97,
  ]);
  expect((await lab.apps.listAppRuns({ appId: 'sh', status: 'canceled' })).runs).toHaveLength(1);
});

test('a deployed flow is frozen, and can be experimented on, even with one slot for it and its app steps', async () => {
  const lab = await openLab({ limits: { maxConcurrentSolves: 1 } });
  await lab.push('sh', shellApp());
  const { cwd, json } = project(
    `import one from 'one';
    const f = flow('plan', { params: { extra: param({ default: ({ config }) => config.extra }) }, files: { n: file({ default: 'n.txt', parse: Number }) }, config: config('c.yaml') });
    const script = f.step('script', {}, (input, { params, files }) => 'report ' + (input + params.extra + files.n + one));
    export default f.returns(f.app('solve', { app: 'sh', from: script }));`,
    { 'n.txt': '100', 'c.yaml': 'extra: 10', 'node_modules/one/index.js': 'module.exports = 1;' },
  );
  await json(`flow deploy flow.ts --version-id v1 --server ${lab.address}`);
  rmSync(cwd, { recursive: true });
  const inputSetId = await lab.inputSet('plan', 'days', ['1000']);
  const { pivot } = await lab.conduct('plan', {
    scenario: { scenarios: [{ inputSetId, options: { extra: { values: ['20', '30'] } } }] },
  });
  expect(pivot.map(({ means }) => means['result.value'])).toEqual([1121, 1131]);
  expect((await lab.apps.listAppRuns({ appId: 'sh' })).runs).toEqual([]);
  const run = await lab.run('plan', '2000');
  expect(JSON.parse(text(run.result!.output)).statistics.result.value).toBe(2111);
  expect(run.lines).toContainEqual(expect.stringMatching(/^\[solve_0\] succeeded/));
  await expect(lab.submit('plan', '', { options: { extra: 'x' } })).rejects.toThrow('must be a whole number');
});

test('the examples work', async () => {
  const run = async (name: string, ...more: string[]) => {
    const { stdout, stderr } = await dray(['flow', 'run', join(ROOT, 'examples/flows', name), ...more], {
      cwd: scratchFolder(),
    }).done;
    return { stderr, value: JSON.parse(stdout || stderr).statistics.result.value };
  };
  expect(await run('ensemble.ts', '--orders', join(ROOT, 'examples/tiny.json'))).toMatchObject({
    value: 62,
    stderr: expect.stringContaining('62, 62, 62, 62'),
  });
  const { value, stderr } = await run('regions.ts', '--limit=1s');
  expect(value).toBeLessThanOrEqual(Number(/the regions cost ([\d.]+)\./.exec(stderr)![1]) + 1e-6);
});

test.skipIf(process.env.DRAY_TEST_TOOLS !== 'required')(
  'so does the one that fetches NumPy',
  { timeout: 300_000 },
  async () => {
    const cwd = folderOf({});
    const { stdout } = await dray(['flow', 'run', join(ROOT, 'examples/flows/demand.ts')], {
      cwd,
      env: { DRAY_CACHE_DIR: cwd },
    }).done;
    // The weeks rise by 20 about a mean of 450, three weeks back.
    expect(JSON.parse(stdout)).toEqual({ orders: 510, vans: 5 });
  },
);

test("what a task leaves behind does not reach the next in its process, but a task's own stray failure fails it", async () => {
  const { start } = project(`const f = flow('untidy', { maxParallel: 1 });
    const a = f.step('a', {}, () => {
      const go = process.cwd() + '/go';
      process.chdir('/');
      process.env.LEFT = 'behind';
      void until(go).then(() => Promise.reject(new Error('late')));
      return process.pid;
    });
    const b = f.step('b', { needs: [a] }, async ([pid]) => {
      fs.writeFileSync('go', '');
      await sleep(300);
      return [pid === process.pid, process.env.LEFT ?? 'nothing', fs.existsSync('flow.ts')];
    });
    const c = f.step('c', { needs: [b], catch: true }, () => (void Promise.reject(new Error('stray')), sleep(5000)));
    export default f.returns(f.step('all', { needs: [b, c] }, ([b, c]) => [...b, c.caught.message]));`);
  const { stdout, stderr } = await start('flow run flow.ts').done;
  expect(JSON.parse(stdout)).toEqual([true, 'nothing', true, 'its process exited with code 1']);
  expect(stderr).toMatch(/work left behind by the step a failed: late[^]*Error: stray/);
});
