import { figure } from '../../dist/cli/numbers.js';
import { mean, percentAbove } from '../compare/score.js';
import { percent } from '../markdown.js';
import { MODEL_KINDS, generateModel } from '../models/index.js';
import { showSeconds, type Findings, type Target } from './findings.js';
import { bySeed, trial, type Trial } from './trial.js';

export interface RichOptions {
  readonly time: number;
  readonly longTime: number;
  readonly seeds: readonly number[];
  readonly jobs: number;
}

const FIRST_PLAN_SECONDS = 1;
const PERCENT_ABOVE_LONG_RUN = 2;

/** The plain model is there for its iterations a second, and has no long run and no target. */
export async function measureRich({ time, longTime, seeds, jobs }: RichOptions): Promise<Findings> {
  const rows = [['Model', 'First plan', 'Iterations a second', `Cost at ${time} s`, `Cost at ${longTime} s`]];
  const targets: Target[] = [];
  for (const kind of MODEL_KINDS) {
    const model = generateModel(kind, jobs);
    const runFor = (seconds: number): Promise<Trial[]> =>
      bySeed(seeds, (seed) => trial(kind, { model }, { seconds, threads: 1, seed }));
    const short = await runFor(time);
    const first = mean(short.map(({ firstSeconds }) => firstSeconds));
    const pace = mean(short.map(({ final }) => final.iterations / final.seconds));
    const figures = [kind, showSeconds(first), figure(pace), figure(meanCost(short), 2)];
    if (kind === 'plain') {
      rows.push([...figures, '–']);
      continue;
    }
    const longCost = meanCost(await runFor(longTime));
    rows.push([...figures, figure(longCost, 2)]);
    targets.push(
      {
        name: `${kind}: first plan that serves every job`,
        value: first,
        atMost: FIRST_PLAN_SECONDS,
        show: showSeconds,
      },
      {
        name: `${kind}: cost at ${time} s above that at ${longTime} s`,
        value: percentAbove(meanCost(short), longCost),
        atMost: PERCENT_ABOVE_LONG_RUN,
        show: percent,
      },
    );
  }
  return { rows, targets };
}

function meanCost(trials: readonly Trial[]): number {
  return mean(trials.map(({ final }) => final.objective));
}
