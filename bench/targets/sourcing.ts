import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { figure } from '../../dist/cli/numbers.js';
import { readModelFiles } from '../../dist/formats/model-file.js';
import type { SolutionResponse } from '../../dist/gen/dray/sourcing/v1/sourcing.js';
import { sourcing } from '../../dist/models/sourcing/index.js';
import { mean } from '../compare/score.js';
import { readListings } from '../instances/best-known.js';
import { FacilityInstance } from '../instances/cflp.js';
import { singleSourcing } from '../models/sourcing.js';
import { refusal } from '../refusal.js';
import { showGap, showMib, showSeconds, type Findings, type Target } from './findings.js';
import { runModel } from './model-run.js';
import { bySeed, failed } from './trial.js';

export interface CflpOptions {
  readonly time: number;
  readonly seeds: readonly number[];
}

export interface SupplyOptions extends CflpOptions {
  readonly jobs: number;
}

/** An instance with no more customers than this must be proven optimal. */
const SMALL = 100;
const WAREHOUSES = 20;
const AT_MOST = { provenSeconds: 5, gap: 1, firstSeconds: 5 };
const SAME = 1e-5;

export async function measureCflp(folder: string, { time, seeds }: CflpOptions): Promise<Findings> {
  const listed = readListings(folder).filter(({ path }) => dirname(path) === resolve(folder));
  if (listed.length === 0) throw refusal(folder, 'has no instance that a best-known.csv lists');
  const rows = [['Instance', 'Sites', 'Customers', 'Optimum', 'Above it', 'Proven gap', 'Time']];
  const [provenIn, excesses]: number[][] = [[], []];
  for (const { path, name, listing } of listed) {
    // One file serves for several capacities, which their names end in.
    const text = readFileSync(path, 'utf8').replaceAll('capacity', name.split('_').at(-1)!);
    const instance = new FacilityInstance(text);
    const options = { model: sourcing.name, travel: 'estimates', onWarning: () => undefined } as const;
    const { request } = await readModelFiles({ file: { name, bytes: Buffer.from(text) } }, options);
    const figures = await bySeed(seeds, async (seed) => {
      const { messages } = await runModel<SolutionResponse>(name, sourcing, request, { time, seed });
      const { assignments, objective, optimalityGap, seconds } = messages.at(-1)!;
      const cost = instance.check(assignments);
      if (typeof cost === 'string') throw failed(name, cost);
      if (Math.abs(cost / objective - 1) > SAME)
        throw failed(name, `a plan was said to cost ${objective}, but costs ${cost}`);
      if (messages.some(({ lowerBound }) => lowerBound! > listing.best * (1 + SAME)))
        throw failed(name, 'a bound is above the optimum');
      return [100 * Math.max(0, cost / listing.best - 1), 100 * optimalityGap!, seconds];
    });
    const [excess, gap, seconds] = [0, 1, 2].map((column) => mean(figures.map((row) => row[column])));
    if (instance.customers <= SMALL) provenIn.push(gap === 0 && excess < 100 * SAME ? seconds : Infinity);
    else excesses.push(excess);
    rows.push([
      name,
      figure(instance.sites),
      figure(instance.customers),
      figure(listing.best),
      showGap(excess),
      showGap(gap),
      showSeconds(seconds),
    ]);
  }
  const worst = (name: string, values: number[], atMost: number, show: Target['show']): Target[] =>
    values.length > 0 ? [{ name, value: Math.max(...values), atMost, show }] : [];
  return {
    rows,
    targets: [
      ...worst('Slowest proof, small', provenIn, AT_MOST.provenSeconds, showSeconds),
      ...worst('Furthest above, large', excesses, AT_MOST.gap, showGap),
    ],
  };
}

/** Each seed is another network. */
export async function measureSupply({ time, seeds, jobs }: SupplyOptions): Promise<Findings> {
  const figures = await bySeed(seeds, async (seed) => {
    const request = sourcing.request.fromJson({ model: singleSourcing(jobs, WAREHOUSES, seed) });
    const { messages, peakMib } = await runModel<SolutionResponse>('single sourcing', sourcing, request, {
      time,
      seed,
    });
    const close = messages.find(({ optimalityGap }) => 100 * optimalityGap! <= AT_MOST.gap);
    return {
      seed,
      first: messages[0].seconds,
      close: close?.seconds ?? Infinity,
      gap: 100 * messages.at(-1)!.optimalityGap!,
      peakMib,
    };
  });
  return {
    rows: [
      ['Network', 'First plan', 'Gap of 1%', 'Final gap', 'Peak memory'],
      ...figures.map(({ seed, first, close, gap, peakMib }) => [
        figure(seed),
        showSeconds(first),
        showSeconds(close),
        `${figure(gap, 3)}%`,
        showMib(peakMib),
      ]),
    ],
    targets: [
      {
        name: 'Slowest first plan',
        value: Math.max(...figures.map(({ first }) => first)),
        atMost: AT_MOST.firstSeconds,
        show: showSeconds,
      },
      {
        name: 'Largest final gap',
        value: Math.max(...figures.map(({ gap }) => gap)),
        atMost: AT_MOST.gap,
        show: showGap,
      },
    ],
  };
}
