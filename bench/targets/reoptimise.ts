import { figure } from '../../dist/cli/numbers.js';
import { SolveType } from '../../dist/index.js';
import { mean } from '../compare/score.js';
import { MODEL_KINDS, generateModel } from '../models/index.js';
import { showSeconds, type Findings, type Target } from './findings.js';
import { bySeed, trial } from './trial.js';

export interface ReoptimiseOptions {
  /** For the plan that is then added to. */
  readonly time: number;
  readonly seeds: readonly number[];
  readonly jobs: number;
}

const NEW_JOBS = 10;
const TARGET_SECONDS = 0.5;
/** Longer than the target, so that a miss has a figure too. */
const LIMIT_SECONDS = 2;

export async function measureReoptimise({ time, seeds, jobs }: ReoptimiseOptions): Promise<Findings> {
  const rows = [['Model', `Cost of ${figure(jobs)} jobs`, `With ${NEW_JOBS} more, after ${LIMIT_SECONDS} s`]];
  const targets: Target[] = [];
  for (const kind of MODEL_KINDS) {
    const model = generateModel(kind, jobs + NEW_JOBS);
    const earlier = { ...model, jobs: model.jobs.slice(0, jobs) };
    const runs = await bySeed(seeds, async (seed) => {
      const before = await trial(kind, { model: earlier }, { seconds: time, threads: 1, seed });
      const request = { model, routes: before.final.sequences, solveType: SolveType.ReOptimise };
      const after = await trial(`${kind} with new jobs`, request, { seconds: LIMIT_SECONDS, threads: 1, seed });
      return { before, after };
    });
    const cost = (side: 'before' | 'after'): string => figure(mean(runs.map((run) => run[side].final.objective)), 2);
    rows.push([kind, cost('before'), cost('after')]);
    const value = mean(runs.map(({ after }) => after.firstSeconds));
    targets.push({ name: `${kind}: every job served`, value, atMost: TARGET_SECONDS, show: showSeconds });
  }
  return { rows, targets };
}
