// Only compiled, never run. A line after @ts-expect-error that compiles is an error too.
import {
  config,
  file,
  flow,
  isCaught,
  param,
  pickBest,
  type AppOutput,
  type Caught,
  type Need,
} from 'dray-routing/flows';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Found>(value: Found, ...proof: Same<Found, Wanted> extends true ? [] : [never]) => void;

const f = flow('depot-plan', {
  params: {
    limits: param.json<string[]>({ default: ['5s', '20s'] }),
    size: param({ default: 3 }),
    town: param(),
    rate: param.float({ required: true }),
  },
  files: {
    orders: file({ required: true, parse: (text) => text.split('\n') }),
    logo: file({ text: false }),
    weight: file({ text: false, default: 'a.bin', parse: (bytes) => bytes.byteLength }),
  },
  config: config('plan.yaml', z.object({ solveTimeout: z.string() })),
  input: z.object({ day: z.number() }),
});

const trials = f.step('trials', {}, (input, { params, files }) => {
  is<{ day: number }>()(input);
  is<number>()(params.size);
  is<number>()(params.rate);
  is<string | undefined>()(params.town);
  is<string[]>()(files.orders);
  is<Uint8Array | undefined>()(files.logo);
  is<number>()(files.weight);
  return params.limits.map((limit) => ({ input: files.orders, options: { 'solve.duration': limit } }));
});
const solved = f.app('solve', {
  app: 'routing',
  from: trials.each(),
  repeat: 3,
  retry: 2,
  timeout: (c) => c.solveTimeout,
});
const best = f.step('best', { needs: { all: solved.join() } }, ({ all }) => {
  is<AppOutput[][]>()(all);
  return pickBest(all.flat());
});
const alert = f.step(
  'alert',
  { needs: { best }, when: ({ best }) => best.solutions !== undefined },
  async () => 'sent',
);
const risky = f.step('risky', { catch: true }, () => 1);
const script = f.python('script', { script: 'a.py', needs: [best], output: z.array(z.number()) });
is<Need<AppOutput>>()(best);
is<Need<string | undefined>>()(alert);
is<Need<number | Caught>>()(risky);
is<Need<number[]>>()(script);
f.step('ordered', { needs: [risky, alert] }, ([count, note]) => (isCaught(count) ? note?.length : count.toFixed()));
is<string | undefined>()((await f.returns(alert).run({ params: { size: 4 }, input: { day: 1 } })).result);

const inner = f.step('inner', { needs: [trials.each()] }, () => [1]).each();
const mixed = f.step('mixed', { needs: { inner, outer: trials.each(), plain: best } }, ({ inner }) => inner);
is<Need<number[][]>>()(mixed.join().join());

// @ts-expect-error: the result is not a list of strings
f.step('a', { needs: { best } }, ({ best }: { best: string[] }) => best);
// @ts-expect-error: it was not asked for
f.step('b', { needs: { best } }, ({ trials }) => trials);
// @ts-expect-error: a step with a condition may yield nothing
f.step('c', { needs: { alert } }, ({ alert }) => alert.length);
// @ts-expect-error: one with catch may yield its failure
f.step('d', { needs: [risky] }, ([count]) => count.toFixed());
// @ts-expect-error: a repeated step yields a list
f.step('e', { needs: [solved] }, ([output]) => output.statistics);
// @ts-expect-error: only a list fans out
best.each();
// @ts-expect-error: only a fan-out joins
best.join();
// @ts-expect-error: it is joined once too often
mixed.join().join().join();
// @ts-expect-error: a flow cannot return what is still fanned out
f.returns(solved);
// @ts-expect-error: an app step follows one step
f.app('g', { app: 'routing', from: [best, trials] });
// @ts-expect-error: the config has no such setting
f.step('h', { timeout: (c) => c.solveTimeOut }, () => 0);
// @ts-expect-error: there is no such setting
f.step('i', { retries: 2 }, () => 0);
// @ts-expect-error: there is no such parameter
f.step('j', {}, (_, { params }) => params.limit);
// @ts-expect-error: nor is one to be given
await f.run({ params: { sise: 4 } });
