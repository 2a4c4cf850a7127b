import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { config, file, flow, isCaught, param } from '../../src/flows/index.js';
import { scratchStore } from './support.js';

const { options, client } = scratchStore();
const range = (count: number) => Array.from({ length: count }, (_, at) => at);

describe('steps', () => {
  test("get the flow's input, or private copies of their needs by key or in order", async () => {
    const f = flow('copies');
    const list = f.step('list', {}, (input) => [input]);
    const longer = f.step('longer', { needs: { list } }, ({ list }) => list.push('b') && list);
    const both = f.step('both', { needs: [longer, list] }, (lists) => lists);
    const { result, resultOf } = await f.returns(both).run({ ...options, input: 'a' });
    expect([result, resultOf(list)]).toEqual([[['a', 'b'], ['a']], ['a']]);
  });

  test('run side by side, but no more than maxParallel, and in turn', async () => {
    const started: number[] = [];
    let [active, most] = [0, 0];
    const f = flow('pooled', { maxParallel: 3 });
    f.step('work', { repeat: 8 }, async (_, { index }) => {
      started.push(index);
      most = Math.max(most, ++active);
      await sleep(5);
      active--;
    });
    await f.run(options);
    expect([started, most]).toEqual([range(8), 3]);
  });

  test('that are skipped yield undefined, and those after them still run', async () => {
    const f = flow('skipping', { params: { wanted: param({ default: false }) } });
    const maybe = f.step('maybe', { repeat: 1, when: (_, { params }) => params.wanted }, () => 1);
    const after = f.returns(f.step('after', { needs: { maybe } }, ({ maybe }) => maybe ?? 'none'));
    expect([
      (await after.run(options)).result,
      (await after.run({ ...options, params: { wanted: true } })).result,
    ]).toEqual(['none', [1]]);
  });
});

describe('a fan-out', () => {
  test('stays per item until it is joined in order, and aligns with itself', async () => {
    const f = flow('aligned', { maxParallel: 3 });
    const items = f.step('items', {}, () => [30, 10, 20]);
    const offset = f.step('offset', {}, () => 1);
    const slow = f.step('slow', { needs: [items.each()] }, ([ms]) => sleep(ms, 2 * ms));
    const sums = f.step(
      'sums',
      { needs: [slow, items.each(), offset] },
      ([a, b, c], { index }) => `${index}:${a + b + c}`,
    );
    const { result, resultOf } = await f.returns(sums.join()).run(options);
    expect([result, resultOf(slow)]).toEqual([
      ['0:91', '1:31', '2:61'],
      [60, 20, 40],
    ]);
  });

  test("lets an item go on before the others' earlier steps have ended", async () => {
    const [f, passed] = [flow('piped', { maxParallel: 2 }), new AbortController()];
    const first = f.step('first', { needs: [f.step('items', {}, () => [0, 1]).each()] }, async ([item]) => {
      if (item === 0 && !passed.signal.aborted) await once(passed.signal, 'abort');
    });
    const second = f.step('second', { needs: [first] }, (_, { index }) => (passed.abort(), index));
    expect((await f.returns(second.join()).run(options)).result).toEqual([0, 1]);
  });

  test('forms a grid with another', async () => {
    const f = flow('grid');
    const [letters, numbers] = [f.step('letters', {}, () => ['a', 'b']), f.step('numbers', {}, () => [1, 2, 3])];
    const cells = f.step('cells', { needs: [letters.each(), numbers.each()] }, (pair) => pair.join(''));
    expect((await f.returns(cells.join()).run(options)).result).toEqual(['a1', 'a2', 'a3', 'b1', 'b2', 'b3']);
  });

  test('that is nested is joined first, and an empty one joins to nothing', async () => {
    const f = flow('nested');
    const sizes = f.step('sizes', {}, () => [2, 0, 1]).each();
    const inner = f.step('inner', { needs: [sizes] }, ([size]) => range(size)).each();
    const pairs = f.step(
      'pairs',
      { needs: [sizes, inner], repeat: 2 },
      ([size, at], { copy }) => `${size}${at}${copy}`,
    );
    expect((await f.returns(pairs.join().join()).run(options)).result).toEqual([
      [
        ['200', '201'],
        ['210', '211'],
      ],
      [],
      [['100', '101']],
    ]);
  });

  test.each([
    ['abc', undefined, 'items.each(): needs a list, but got "abc"'],
    [range(1001), undefined, 'items.each(): makes 1001 items, and maxItems is 1000'],
    [range(3), 2, 'makes 3 items, and maxItems is 2'],
  ])('over what is no list, or too long a one, fails (%#)', async (items, maxItems, message) => {
    const f = flow('unfit', { maxItems });
    f.step('work', { needs: [f.step('items', {}, () => items as number[]).each()] }, () => 0);
    await expect(f.run(options)).rejects.toThrow(message);
  });
});

describe('a task that throws', () => {
  test('is tried three more times, and a failed attempt leaves its log but no artifacts', async () => {
    const f = flow('retried');
    const flaky = f.step('flaky', { retry: true }, (_, { attempt, artifact, logger }) => {
      artifact(`try-${attempt}`, attempt);
      logger.info('attempt %d', attempt);
      if (attempt < 4) throw new Error('not yet');
      return attempt;
    });
    const { result, runId } = await f.returns(flaky).run(options);
    const [task] = (await (await (await client()).run(runId)).step('flaky')).tasks;
    expect([result, task.attempts, await task.artifacts()]).toEqual([4, 4, ['result', 'try-4']]);
    expect((await task.logs()).filter((line) => line.startsWith('attempt'))).toHaveLength(4);
  });

  test('fails the run by name: nothing new starts, running tasks are cancelled, and finished ones are kept', async () => {
    const f = flow('failing', { maxParallel: 2 });
    const items = f.step('items', {}, () => ['quick', 'slow', 'bad', 'never']);
    const seen: string[] = [];
    f.step('work', { needs: [items.each()], retry: { times: 1, delay: '10ms' } }, async ([item], { signal }) => {
      seen.push(item);
      if (item === 'slow') await once(signal, 'abort');
      if (item === 'bad') throw new Error('no vans');
    });
    await expect(f.run(options)).rejects.toThrow('task work_2: failed 2 times: no vans');
    const run = (await (await client()).latestRun('failing'))!;
    expect([run.status, run.error, seen]).toEqual([
      'failed',
      'task work_2: failed 2 times: no vans',
      ['quick', 'slow', 'bad', 'bad'],
    ]);
    expect((await run.step('work')).tasks.map(({ status }) => status)).toEqual([
      'succeeded',
      'canceled',
      'failed',
      'canceled',
    ]);
  });

  test('or times out has that as its result, with catch', async () => {
    const f = flow('caught');
    const stuck = f.step('stuck', { catch: true, timeout: 0.02, retry: 1 }, () => new Promise<number>(() => {}));
    const { result } = await f.returns(stuck).run(options);
    expect([result, isCaught(result), isCaught(1)]).toEqual([
      { caught: { task: 'stuck_0', message: 'it timed out after 0.02 s' } },
      true,
      false,
    ]);
  });

  test('is one whose result cannot be stored', async () => {
    const f = flow('unstorable');
    f.step('odd', {}, () => ({ plans: [1, { at: new URL('file:///a') }] }));
    await expect(f.run(options)).rejects.toThrow('task odd_0: failed: result.plans[1].at: is an instance of URL');
  });
});

describe('resuming', () => {
  const calls: string[] = [];
  const build = (broken?: string, isRewired = false) => {
    const f = flow('resumed', { params: { size: param({ default: 1 }) }, maxParallel: 1 });
    const did = <T>(name: string, result: T) => {
      calls.push(name);
      if (name === broken) throw new Error('broken');
      return result;
    };
    const items = f.step('items', {}, (_, { params }) => did('items', range(params.size)));
    const never = f.step('never', { when: () => false }, () => 0);
    const side = f.step('side', { needs: isRewired ? [items] : [never] }, () => did('side', 0));
    const squares = f.step('squares', { needs: [items.each()] }, ([n]) => did(`square ${n}`, n * n));
    return f.returns(
      f.step('sum', { needs: [squares.join(), side] }, ([all]) =>
        did(
          'sum',
          all.reduce((a, b) => a + b),
        ),
      ),
    );
  };
  const callsOf = async (run: Promise<{ result: unknown }>) => [(await run).result, ...calls.splice(0).sort()];

  test("reuses what succeeded, with the old run's parameters and today's code", async () => {
    await expect(build('square 2').run({ ...options, params: { size: 4 }, tags: ['monday'] })).rejects.toThrow(
      'broken',
    );
    calls.length = 0;
    expect(await callsOf(build().run({ ...options, resume: true }))).toEqual([14, 'square 2', 'square 3', 'sum']);
    expect(await callsOf(build().run({ ...options, resume: true }))).toEqual([14]);
    expect(await callsOf(build().run({ ...options, resume: true, from: ['side'] }))).toEqual([14, 'side', 'sum']);
    expect(await callsOf(build(undefined, true).run({ ...options, resume: true }))).toEqual([14, 'side', 'sum']);
    const runs = await (await client()).runs('resumed');
    expect(runs[0]).toMatchObject({ resumedFrom: runs[1].id, tags: ['monday'] });
    expect((await runs[0].step('squares')).tasks.map(({ reusedFrom }) => reusedFrom)).toEqual(
      [4, 4, 3, 3].map((at) => runs[at].id),
    );
    await expect(build().run({ ...options, resume: true, from: ['sdie'] })).rejects.toThrow('did you mean "side"');
    await expect(build().run({ ...options, resume: true, params: {} })).rejects.toThrow(
      'params: cannot be given with resume',
    );
  });

  test('a run that is still under way is refused', async () => {
    const [f, leaving] = [flow('busy'), new AbortController()];
    f.step('wait', {}, () => new Promise(() => {}));
    const first = f.run({ ...options, signal: leaving.signal }).catch(({ message }) => message);
    await expect.poll(async () => (await client()).latestRun('busy')).toBeDefined();
    await expect(f.run({ ...options, resume: true })).rejects.toThrow('still under way');
    leaving.abort();
    expect([await first, (await (await client()).latestRun('busy'))!.status]).toEqual([
      expect.stringContaining('interrupted'),
      'canceled',
    ]);
  });
});

test.each<[string, (f: any, first: any) => void]>([
  [
    'makes a cycle: a needs b needs a',
    (f) => f.step('b', { needs: [f.step('a', { needs: [f.ref('b')] }, Boolean)] }, Boolean),
  ],
  ['step first: is declared twice', (f) => f.step('first', {}, Boolean)],
  [
    'needs.x: names the step far of another flow',
    (f) => f.step('a', { needs: { x: flow('other').step('far', {}, Boolean) } }, Boolean),
  ],
  ['names no step; did you mean "first"', (f) => f.step('a', { needs: [f.ref('frist')] }, Boolean)],
  [
    'step a: is an app step, which can follow only one step',
    (f, first) => f.app('a', { app: 'routing', from: [first, first] }),
  ],
  ['step a: needs: must be a list of steps', (f, first) => f.step('a', { needs: first }, Boolean)],
  ['joins first, which is not fanned out', (f, first) => f.step('a', { needs: [first.join()] }, Boolean)],
  ['returns: names first.each(), which is fanned out', (f, first) => f.returns(first.each())],
  ['step a: repeat: must be a whole number from 1', (f) => f.step('a', { repeat: 0 }, Boolean)],
  ['step a: timeout: must be seconds', (f) => f.step('a', { timeout: '5 minutes' }, Boolean)],
  ['step a: timeout: cannot be taken from the config', (f) => f.step('a', { timeout: (c: any) => c.no.such }, Boolean)],
  ['step a: retries: is not a setting; did you mean "retry"', (f) => f.step('a', { retries: 1 }, Boolean)],
  ['step a: environment.pip: is not a known key', (f) => f.step('a', { environment: { pip: {} } }, Boolean)],
  ['step a: app_id: names no app', (f) => f.app('a', { app: 'rooting' })],
  [
    'step a: options.solve.durations: is not an option',
    (f) => f.app('a', { app: 'routing', options: { 'solve.durations': '1s' } }),
  ],
  ["step a: remote: needs the service's PostgreSQL", (f) => f.step('a', { remote: true }, Boolean)],
  ['no-such.py: cannot be read', (f) => f.python('a', { script: 'no-such.py' })],
])('before anything runs: %s', async (message, spoil) => {
  let hasRun = false;
  const f = flow('refused');
  spoil(
    f,
    f.step('first', {}, () => (hasRun = true)),
  );
  await expect(f.run(options)).rejects.toThrow(message);
  expect([hasRun, await (await client()).latestRun('refused')]).toEqual([false, undefined]);
});

test('the graph is told as Mermaid, with a diamond at each end of a repeated step', async () => {
  const { options: own, lines } = scratchStore();
  const f = flow('drawn');
  const s = f.step('s', { needs: [f.step('a', { description: 'Loads.' }, Boolean)], repeat: 2 }, Boolean);
  f.step('end', { needs: [s] }, Boolean);
  await f.run({ ...own, link: true });
  const mermaid = [
    'graph LR',
    'a(a)',
    's{ }',
    's_join{ }',
    's_0(s_0)',
    's --> s_0',
    's_0 --> s_join',
    's_1(s_1)',
    's --> s_1',
    's_1 --> s_join',
    '_end("end")',
    'a --> s',
    's_join --> _end',
  ].join('\n  ');
  expect(lines.join('\n')).toContain(
    `a    Loads.\n  s    (needs a; 2 copies)\n  end  (needs s)\n${mermaid}\nhttps://mermaid.ink/svg/${btoa(mermaid)}\n`,
  );
  expect(lines).toContain('[s_1] started');
});

test.each<[string, any]>([
  ['flow: config: must be made by config()', { config: 'plan.yaml' }],
  ['flow: config.size: must be made by config()', { config: { size: 1 } }],
  ['flow: config.check: must be a function or a schema', { config: config({}, 'strict' as any) }],
  ['flow: params.size: must be made by param()', { params: { size: 5 } }],
  ['flow: params.size: must be made by param()', { params: { size: null } }],
  [
    'params.town.defualt: is not a known key; did you mean "default"',
    { params: { town: param({ defualt: 1 } as any) } },
  ],
  ['flow: files.orders: must be made by file()', { files: { orders: 'orders.csv' } }],
  ['flow: files.orders.default: must be text or a function', { files: { orders: file({ default: 5 } as any) } }],
  ['flow: input: must be a function or a schema', { input: 'orders' }],
  ['flow: profile.stor: is not a known key', { profile: { stor: 'x' } }],
])('a wrong declaration is refused: %s', async (message, declared) => {
  const f = flow('misdeclared', declared);
  f.step('a', {}, () => 1);
  await expect(f.run(options)).rejects.toThrow(message);
});

test('resuming repeats a step whose needs have changed keys, and one whose failure was caught', async () => {
  const build = (isSwapped: boolean) => {
    const f = flow('rewired');
    const [ten, three] = [10, 3].map((value) => f.step(`is${value}`, {}, () => value));
    const gap = f.step('gap', { needs: isSwapped ? { y: ten, x: three } : { x: ten, y: three } }, ({ x, y }) => x - y);
    const risky = f.step('risky', { catch: true }, async () => isSwapped || Promise.reject(new Error('not yet')));
    return f.returns(f.step('both', { needs: [gap, risky] }, ([gap, risky]) => [gap, isCaught(risky)]));
  };
  expect((await build(false).run(options)).result).toEqual([7, true]);
  expect((await build(true).run({ ...options, resume: true })).result).toEqual([-7, false]);
});

test.each([
  ['its time-out', { timeout: 0.05 }, () => undefined, 'timed out'],
  ['an abort', {}, () => AbortSignal.timeout(500), 'interrupted'],
])('a condition that never settles is ended by %s', async (_, limit, signal, message) => {
  const f = flow('undecided');
  f.step('a', { ...limit, when: () => new Promise<boolean>(() => {}) }, () => 1);
  await expect(f.run({ ...options, signal: signal() })).rejects.toThrow(message);
});

test.each<[string, (it: any) => unknown]>([
  ['a map', (it) => it.stock.set('milk', 0)],
  ['what a map holds', (it) => it.stock.get('milk').push(2)],
  ['a set', (it) => it.closed.clear()],
  ['a date', (it) => it.day.setUTCFullYear(2000)],
])('a step cannot change %s in a parsed file', async (_, change) => {
  const parse = () => ({ stock: new Map([['milk', [1]]]), closed: new Set([1]), day: new Date(0) });
  const f = flow('meddling', { files: { it: file({ default: import.meta.filename, parse }) } });
  f.step('a', {}, (_, { files }) => void change(files.it));
  await expect(f.run(options)).rejects.toThrow(/read-only|not extensible/);
});
