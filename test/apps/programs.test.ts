import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { unpackOutput } from '../../src/apps/index.js';
import { ProgramLog } from '../../src/apps/process/log.js';
import { scratchFolder } from '../e2e/support/process.js';
import { archiveOf, bytes, folderOf, isRunning, openLab, shellApp, text, type Lab } from './support.js';

const MULTI_FILE = 'configuration: { content: { format: multi-file } }';

let lab: Lab;
beforeAll(async () => {
  const runtimes = join(
    folderOf({
      'r.yaml': `boxed: [sh, -c, 'echo "$*" >&2; exec ./main', sh, '{run}', '{env}']\nlost: no-such-program -x`,
    }),
    'r.yaml',
  );
  lab = await openLab({ limits: { maxAppOutputMib: 1, maxUnpackedMib: 4 }, runtimes });
  await lab.push('sh', { ...shellApp(), 'data/rates.txt': 'rates' });
  await lab.push('files', shellApp(MULTI_FILE));
});

describe('a program', () => {
  test('gives its output, statistics, assets and log', async () => {
    const statistics = {
      run: { duration: 1.5 },
      result: { value: '+inf', custom: { status: 'optimal', late: [3], ok: true } },
      series_data: { value: {} },
    };
    const document = JSON.stringify({ solutions: [1], statistics, assets: [{ name: 'chart', content: [1] }] });
    const run = await lab.run('sh', `echo one >&2; printf 'tw\\303\\266\\r\\nthree' >&2; echo '${document}'`, {
      name: 'monday',
    });
    expect(run).toMatchObject({
      status: 'succeeded',
      name: 'monday',
      applicationId: 'sh',
      applicationInstanceId: 'latest',
      lines: ['one', 'twö', 'three'],
    });
    expect(run.id).toMatch(/^latest-\w+$/);
    expect(run.indicators).toEqual({ 'run.duration': 1.5, 'result.value': Infinity, 'result.custom.late.0': 3 });
    expect(run.labels).toEqual({ 'result.custom.status': 'optimal', 'result.custom.ok': 'true' });
    expect([text(run.result!.output), JSON.parse(run.result!.statisticsJson)]).toEqual([`${document}\n`, statistics]);
    expect(run.result!.assets.map(({ name, content }) => [name, text(content)])).toEqual([
      ['chart', '{"name":"chart","content":[1]}'],
    ]);
  });

  test('may print a large document, and leave a large input unread', async () => {
    await lab.push('deaf', {
      'app.yaml': 'type: node\nfiles: [main.js]',
      'main.js': 'console.log(JSON.stringify({ solution: "x".repeat(5e5), statistics: { result: { value: 3 } } }))',
    });
    expect(await lab.run('deaf', Buffer.alloc(3 << 20))).toMatchObject({
      status: 'succeeded',
      indicators: { 'result.value': 3 },
    });
  });

  test('has a fresh folder with its own files, which is gone afterwards', async () => {
    const script =
      'cat data/rates.txt >&2; echo >&2; ls >&2; pwd >&2; echo spoilt > data/rates.txt; touch left; report 1';
    const [first, second] = [await lab.run('sh', script), await lab.run('sh', script)];
    expect(second.lines.slice(0, -1)).toEqual(['rates', 'app.yaml', 'data', 'main']);
    expect([first.lines.at(-1) === second.lines.at(-1), existsSync(first.lines.at(-1)!)]).toEqual([false, false]);
  });

  test('still runs after the temporary folder has been cleaned', async () => {
    rmSync(dirname((await lab.run('sh', 'pwd >&2; report 1')).lines[0]), { recursive: true });
    expect((await lab.run('sh', 'report 1')).status).toBe('succeeded');
  });

  test("has none of the server's variables, and gets options as plain arguments", async () => {
    await lab.push('echo', {
      'app.yaml': 'type: node\nfiles: [main.js]',
      'main.js': 'console.log(JSON.stringify({ solution: [process.argv.slice(2), Object.keys(process.env).sort()] }))',
    });
    const value = `$(touch x); "a" 'b'\n* --c`;
    const { result } = await lab.run('echo', '', { options: { 'a.b': value, empty: '' } });
    expect(JSON.parse(text(result!.output)).solution).toEqual([
      [`--a.b=${value}`, '--empty='],
      ['HOME', 'LANG', 'PATH', 'TMPDIR'],
    ]);
  });

  test.each([
    ['echo why >&2; exit 3', 'the program exited with code 3; see its log', ['why']],
    ['report 1; kill -SEGV $$', 'was ended by SIGSEGV', ['{"solution":{},"statistics":{"result":{"value":1}}}']],
    ['echo Solving...; report 1', 'stdout:1:1: expected a JSON value', ['Solving...', expect.any(String)]],
    ['report NaN', 'stdout:1:48: expected a JSON value', [expect.any(String)]],
    ['true', 'stdout: is empty', []],
    ['echo 42', 'stdout: must hold a JSON object', ['42']],
    ['echo {}', 'stdout: must have a solution or solutions', ['{}']],
    ['printf "\\1\\0\\2"', 'stdout: must be JSON, but is not text', ['\x01\uFFFD\x02']],
    [`echo '{"solution":1,"statistics":[]}'`, 'stdout: statistics: must be an object', [expect.any(String)]],
    ['yes | tr -d "\\n"', 'stdout: is too large (maxAppOutputMib is 1)', []],
  ])('that does `%s` fails its own run, with its log', async (script, error, lines) => {
    expect(await lab.run('sh', script)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining(error),
      lines,
    });
  });

  test('that overruns is ended with all that it started, even if they ignore SIGTERM', async () => {
    const run = await lab.run('sh', 'trap "" TERM; sleep 600 & echo $! >&2; echo $$ >&2; wait', { timeoutSeconds: 1 });
    expect(run).toMatchObject({
      status: 'failed',
      error: 'the program was ended after 1 s (timeout_seconds)',
      lines: { length: 2 },
    });
    await expect.poll(() => run.lines.filter(isRunning)).toEqual([]);
  });

  test('that leaves a process behind still ends, and so does that', async () => {
    const run = await lab.run('sh', 'sleep 600 & echo $! >&2; report 1');
    expect(run.status).toBe('succeeded');
    await expect.poll(() => isRunning(run.lines[0])).toBe(false);
  });

  test('shows its log as it runs, and can be cancelled', async () => {
    const { id: runId } = await lab.submit('sh', 'echo $$ >&2; exec sleep 600');
    await expect.poll(async () => (await lab.apps.getAppRun({ runId })).logs.at(-1)!.level).toBe('output');
    await lab.runs.cancelRun({ runId });
    const run = await lab.awaitRun(runId);
    expect(run.status).toBe('canceled');
    await expect.poll(() => isRunning(run.lines[0])).toBe(false);
  });

  test('that writes an endless log keeps its start and its end', async () => {
    const { lines, logs } = await lab.run('sh', 'seq 200000 >&2; exit 1');
    expect([lines.length, lines[0], lines.at(-1)]).toEqual([5100, '1', '200000']);
    expect(logs.find(({ level }) => level === 'warning')!.message).toContain('194900 lines are left out');
  });

  test("runs by the operator's command for its runtime", async () => {
    for (const runtime of ['boxed', 'lost', 'unknown']) await lab.push(runtime, shellApp(`runtime: ${runtime}`));
    expect((await lab.run('boxed', 'report 1', { options: { a: '1' } })).lines[0]).toMatch(
      /^\/.*run-\w+ --env HOME --env TMPDIR --env LANG \.\/main --a=1$/,
    );
    expect((await lab.run('lost', 'report 1')).error).toBe(
      '"no-such-program" cannot be started: no such file or directory',
    );
    const { status, logs } = await lab.run('unknown', 'report 1');
    expect([status, logs.at(-1)!.message]).toEqual([
      'succeeded',
      expect.stringContaining('no command is set for the runtime "unknown"'),
    ]);
  });
});

describe('a multi-file program', () => {
  const run = async (script: string) => lab.run('files', await archiveOf({ script, 'in/a.csv': 'a' }));

  test('reads inputs/ and writes outputs/, and its stdout is log', async () => {
    const done =
      await run(`cd outputs; mkdir solutions/x; cp ../inputs/in/a.csv solutions/x/b.csv; echo svg > assets/c.svg; echo hello
      echo '{"statistics":{"result":{"value":2}}}' > statistics/statistics.json`);
    expect(done).toMatchObject({
      lines: ['hello'],
      indicators: { 'result.value': 2 },
      result: { assets: [{ name: 'c.svg' }] },
    });
    expect((await unpackOutput(done.result!.output)).map((file) => [file.path, text(file.bytes)])).toEqual([
      ['x/b.csv', 'a'],
    ]);
  });

  test.each([
    ['true', 'outputs/solutions: is empty'],
    [
      'touch outputs/solutions/a; echo "{" > outputs/statistics/statistics.json',
      'statistics.json:2:1: the file ends before',
    ],
    ['ln -s OUTSIDE/private outputs/solutions/a', 'outputs/solutions/a: is a link that leads out of the folder'],
    ['rmdir outputs/solutions; ln -s OUTSIDE outputs/solutions', 'outputs/solutions: is a link that leads out'],
    ['mkfifo outputs/solutions/a', 'is neither a file nor a folder'],
    ['head -c 2000000 /dev/zero > outputs/assets/a; sleep 600', 'outputs: is too large (maxAppOutputMib is 1)'],
  ])('that does `%s` fails', async (script, error) => {
    expect((await run(script.replace('OUTSIDE', folderOf({ private: 'x' })))).error).toContain(error);
  });

  test('may use any honest name', async () => {
    const names = ['._r', 'Icon\r', 'a:b.csv'];
    const { result } = await run(`cd outputs/solutions; touch ${names.map((name) => `'${name}'`).join(' ')}`);
    expect((await unpackOutput(result!.output)).map(({ path }) => path)).toEqual(names);
  });

  test('is given only a sound archive', async () => {
    await expect(lab.submit('files', '{}')).rejects.toThrow('input: must be a folder');
    expect((await lab.run('files', await archiveOf({ '../main': 'x' }))).error).toContain(
      'input: must be a relative path that stays within',
    );
    expect((await lab.run('files', await archiveOf({ big: 'x'.repeat(5 << 20) }))).error).toContain(
      'maxUnpackedMib is 4',
    );
  });
});

describe('secrets', () => {
  const [TOKEN, LICENCE] = ['t0ps3cr3t"+/', 'first-l1ne\nsecond-l1ne\n'];
  const secrets = [
    { type: 'env', location: 'TOKEN', value: bytes(TOKEN) },
    { type: 'file', location: 'keys/licence', value: bytes(LICENCE) },
  ];
  const live = { secretsCollectionId: 'live' };
  beforeAll(() => lab.apps.createSecrets({ appId: 'sh', id: 'live', secrets }));

  test('reach only the runs that name them, by their instance or themselves', async () => {
    const script = 'report $((${#TOKEN} + $(cat keys/licence | wc -c)))';
    await lab.apps.createInstance({ appId: 'sh', id: 'keyed', ...live });
    const runs = [
      await lab.run('sh', script, live),
      await lab.run('sh', script, { instanceId: 'keyed' }),
      await lab.run('sh', script),
    ];
    expect(runs.map(({ indicators }) => indicators['result.value'])).toEqual([35, 35, 0]);
    await expect(lab.apps.deleteSecrets({ appId: 'sh', id: 'live' })).rejects.toThrow(
      'is the collection of the instance keyed',
    );
  });

  test('are masked in logs and errors, however they are split or spelt', async () => {
    const script = `exec 3>&1 >&2; echo "a $TOKEN b"; cat keys/licence; printf %.4s "$TOKEN"; sleep 0.1; echo "\${TOKEN#????}"
      printf %s "$TOKEN" | base64; printf '%3995s%s\\n' '' "$TOKEN"; echo "$TOKEN" >&3`;
    const run = await lab.run('sh', script, live);
    expect(run.lines.map((line) => line.trim())).toEqual(['a *** b', '***', '***', '***', '***', '***…', '***']);
    expect([run.status, JSON.stringify(run).includes('t0ps')]).toEqual(['failed', false]);
  });

  test("are masked in any language's escapes", () => {
    const log = new ProgramLog([bytes('Zx9/kQ+7=='), bytes('pässword! one')]);
    const spellings = [
      'Zx9/kQ%2B7%3D%3D',
      'Zx9\\/kQ+7==',
      'p\\u00e4ssword! one',
      'p%C3%A4ssword%21%20one',
      'p%c3%a4ssword%21+one',
    ];
    expect(spellings.map((it) => log.mask(`(${it})`))).toEqual(spellings.map(() => '(***)'));
  });

  test('are never given back, and are not readable in the store', async () => {
    const shown = [
      await lab.apps.getSecrets({ appId: 'sh', id: 'live' }),
      ...(await lab.apps.listSecrets({ appId: 'sh' })).collections,
    ];
    expect(shown.flatMap((it) => it.secrets.map(({ location, value }) => `${location} ${value.length}`))).toEqual([
      'TOKEN 0',
      'keys/licence 0',
      'TOKEN 0',
      'keys/licence 0',
    ]);
    const stored = readdirSync(lab.dataDir)
      .map((name) => readFileSync(join(lab.dataDir, name), 'latin1'))
      .join();
    expect([stored.includes('keys/licence'), stored.includes('t0ps3cr3t'), stored.includes('second-l1ne')]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test.each([
    ['file', '../x', 'stays within its folder'],
    ['file', join(scratchFolder(), 'x'), 'stays within its folder'],
    ['file', 'a\\..\\..\\x', 'no backslash'],
    ['file', 'node_modules/x', 'outside node_modules'],
    ['file', './outputs/solutions/x', 'outside node_modules'],
    ['env', 'A=B', "a variable's name"],
    ['variable', 'A', 'must be env or file'],
  ])('of type %s cannot be put at %s', async (type, location, message) => {
    await expect(
      lab.apps.createSecrets({ appId: 'sh', id: 'bad', secrets: [{ type, location, value: bytes('x') }] }),
    ).rejects.toThrow(message);
  });

  test('cannot be opened with another key, until they are stored again', async () => {
    writeFileSync(join(lab.dataDir, 'secrets.key'), 'k'.repeat(40));
    expect((await lab.run('sh', 'report 1', live)).error).toContain(
      'is not the key that these secrets were stored with',
    );
    await lab.apps.updateSecrets({ appId: 'sh', id: 'live', secrets });
    expect((await lab.run('sh', 'report 1', live)).status).toBe('succeeded');
  });
});
