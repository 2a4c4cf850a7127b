import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { launch, scratchFolder } from '../e2e/support/process.js';

const folder = scratchFolder();
const file = (name: string) => join(folder, name);
const readJson = (name: string) => JSON.parse(readFileSync(file(name), 'utf8'));
const SUM = { numbers: [1, 2, 3] };

function start(input: unknown, args: string[] = [], env = {}) {
  const text = typeof input === 'string' ? input : JSON.stringify(input);
  return launch(process.execPath, ['test/runner/apps/model.mjs', ...args], { input: text, env });
}

async function outputOf(...args: Parameters<typeof start>) {
  const { code, stdout, stderr } = await start(...args).done;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

const costs = (output: any) => output.solutions.map(({ cost }: any) => cost);

test('writes the standard output, with the statistics of both the runner and the model', async () => {
  const seconds = expect.any(Number);
  expect(await outputOf(SUM)).toEqual({
    version: { sdk: expect.stringMatching(/^\d+\.\d+\.\d+/), sums: '2.0' },
    options: { scale: { factor: 1 }, limits: { duration: 90e9 } },
    solutions: [{ cost: 6 }],
    statistics: {
      schema: 'v1',
      run: { duration: seconds, iterations: 7 },
      result: { duration: seconds, value: 6, custom: { status: 'ok' } },
      series_data: { value: { name: 'value', data_points: [{ x: seconds, y: 6 }] } },
    },
  });
});

test("a flag wins over a variable, and that over the input's own options", async () => {
  const input = { ...SUM, options: { scale: { factor: 2 } } };
  const env = { SCALE_FACTOR: '3' };
  const outputs = [outputOf(input), outputOf(input, [], env), outputOf(input, ['-scale.factor', '-4'], env)];
  expect((await Promise.all(outputs)).flatMap(costs)).toEqual([12, 18, -24]);
});

test.each([
  ['promise', [1], [1]],
  ['generator', [1], [3, 2, 1]],
  ['asyncGenerator', [1], [3, 2, 1]],
  ['observable', [1], [3, 2, 1]],
  ['nothing', [], []],
])('gives the last or all solutions of a model that returns: %s', async (as, last, all) => {
  const outputs = await Promise.all([outputOf({ as }), outputOf({ as }, ['--runner.output.solutions=all'])]);
  expect(outputs.map(costs)).toEqual([last, all]);
  expect(outputs[0].statistics.series_data?.value.data_points.map(({ y }: any) => y) ?? []).toEqual(all);
});

test('--help gives the type, help, variable and default of each option, as the manual does', async () => {
  const [command, service] = await Promise.all([{}, { SERVE: '1' }].map((env) => start('', ['--help'], env).done));
  expect(command.code).toBe(0);
  expect(command.stdout).toContain('Adds numbers up.');
  expect(command.stdout).toMatch(
    /--limits.duration <duration>\s+How long to try.\s+\(variable LIMITS_DURATION; default 1m30s/,
  );
  expect(service.stdout).toContain('variable RUNNER_HTTP_MAX_PARALLEL; default 2');
  const manual = readFileSync('docs/runners.md', 'utf8');
  const names = `${command.stdout}${service.stdout}`.match(/runner\.[\w.]+(?= <)/g)!;
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test.each([
  ['broken JSON', '{\n"numbers": [1,]}', [], 2, 'error: stdin:2:15: expected a value'],
  ['no input', '', [], 2, 'error: stdin: is empty'],
  ['a misspelt flag', SUM, ['-scale.facter=2'], 2, 'did you mean "scale.factor"?'],
  ['a bad value', SUM, ['-limits.duration', 'soon'], 2, '-limits.duration: must be a duration'],
  ['a missing file', '', ['-runner.input.path=nowhere.json'], 2, 'nowhere.json: cannot be read: no such file'],
  ["the validator's faults", { numbers: [-1, -2] }, [], 2, 'stdin: -1 is negative\nerror: stdin: -2 is negative'],
  ["the model's refusal", { as: 'refusing' }, [], 2, String.raw`error: numbers[1]: is \u001b[31munlucky`],
  ["the model's failure", { as: 'failing' }, [], 1, 'Error: out of ideas'],
])('reports %s on stderr', async (_, input, args, code, message) => {
  expect(await start(input, args).done).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
});

test('validation can be turned off', async () => {
  expect(costs(await outputOf({ numbers: [-1, -2] }, ['--runner.input.validate=false']))).toEqual([-3]);
});

describe('files', () => {
  writeFileSync(file('in.json'), Buffer.from(`\uFEFF${JSON.stringify(SUM)}\r\n`, 'utf16le'));
  const env = { RUNNER_INPUT_PATH: file('in.json') };

  test('replace stdin and stdout', async () => {
    const outcome = await start('', ['-runner.output.path', file('out.json')], env).done;
    expect(outcome).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(costs(readJson('out.json'))).toEqual([6]);
  });

  test.each([
    [[`-runner.output.path=${file('in.json')}`], 'it is the input'],
    [[`-runner.profile.cpu=${file('no/cpu')}`], 'runner.profile.cpu: cannot write'],
    [[`-runner.profile.cpu=${file('both')}`, `-runner.output.path=${file('both')}`], 'is named for two results'],
  ])('are checked before the run: %j', async (args, message) => {
    expect(await start('', args, env).done).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('are left alone by a run that fails', async () => {
    const { code } = await start({ as: 'failing' }, ['-runner.output.path', file('never.json')]).done;
    expect([code, existsSync(file('never.json'))]).toEqual([1, false]);
  });

  test.skipIf(process.platform === 'win32')('a named pipe is written to, not replaced', async () => {
    execFileSync('mkfifo', [file('pipe')]);
    const { done } = start(SUM, ['-runner.output.path', file('pipe')]);
    expect(costs(JSON.parse(await readFile(file('pipe'), 'utf8')))).toEqual([6]);
    expect([(await done).code, statSync(file('pipe')).isFIFO()]).toEqual([0, true]);
  });

  test('profiles show the work of every thread', async () => {
    await outputOf({ as: 'threaded' }, ['-runner.profile.cpu', file('cpu'), '-runner.profile.memory', file('heap')]);
    const { nodes, samples, timeDeltas } = readJson('cpu');
    const byId = new Map<number, any>(nodes.map((node: any) => [node.id, node]));
    const below = (node: any): any[] => [
      node,
      ...(node.children ?? []).flatMap((id: any) => below(byId.get(id) ?? id)),
    ];
    const names = (list: any[]) => list.map(({ callFrame }) => callFrame.functionName);
    expect([byId.size, below(nodes[0]).length, samples.length]).toEqual([
      nodes.length,
      nodes.length,
      timeDeltas.length,
    ]);
    expect(samples.filter((id: number) => !byId.has(id))).toEqual([]);
    const [main, worker] = nodes[0].children.map((id: number) => names(below(byId.get(id))));
    expect([main[0], worker[0]]).toEqual(['(main thread)', '(worker 1)']);
    expect(worker).toContain('hoard');

    // Two million objects of at least 12 bytes.
    const hoarded = below(readJson('heap').head.children[1]).reduce((sum, { selfSize }) => sum + selfSize, 0);
    expect(hoarded).toBeGreaterThan(20e6);
  });
});

describe.concurrent('a signal', () => {
  async function interrupt(as: string, signal: NodeJS.Signals) {
    const { child, done, waitFor } = start({ as });
    await waitFor('stderr', /under way/);
    child.kill(signal);
    return { ...(await done), signal: child.signalCode };
  }

  test.each([
    ['busy', 'SIGINT', 4],
    ['throwingOnAbort', 'SIGTERM', 5],
    ['deaf', 'SIGINT', 5],
  ] as const)('ends a model that is %s with its best solution', async (as, signal, cost) => {
    const { code, stdout } = await interrupt(as, signal);
    expect([code, costs(JSON.parse(stdout))]).toEqual([0, [cost]]);
  });

  test('fails a run that has no solution yet', async () => {
    const stderr = expect.stringContaining('stopped before it had a solution');
    expect(await interrupt('empty', 'SIGINT')).toMatchObject({ code: 1, stdout: '', stderr });
  });

  test('ends a function that never returns', async () => {
    expect(await interrupt('stuck', 'SIGINT')).toMatchObject({ signal: 'SIGINT', stdout: '' });
  });
});
