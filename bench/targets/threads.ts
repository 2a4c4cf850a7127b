import { figure } from '../../dist/cli/numbers.js';
import { runCase } from '../compare/compare.js';
import { mean, meanGap, percentAbove } from '../compare/score.js';
import { cell } from '../compare/table.js';
import { readCases, type Case, type Selection } from '../instances/cases.js';
import { percent } from '../markdown.js';
import { DEFAULT_JOBS, generateModel, type ModelKind } from '../models/index.js';
import { dray } from '../solvers/dray.js';
import type { Budget } from '../solvers/solver.js';
import type { Findings } from './findings.js';
import { bySeed, failed, trial } from './trial.js';

export interface ThreadsOptions extends Selection {
  readonly time: number;
  readonly seeds: readonly number[];
  readonly jobs: number;
}

interface Subject {
  readonly name: string;
  cost(budget: Budget): Promise<number>;
}

/** Two threads should be worth this many times the time on one. */
const SPEED_UP = 1.7;

/** On the instances of the folders or, if none is given, on generated models. */
export async function measureThreads(folders: readonly string[], options: ThreadsOptions): Promise<Findings> {
  const { time, seeds, jobs, sizes = [DEFAULT_JOBS, Infinity] } = options;
  const subjects =
    folders.length > 0
      ? folders.flatMap((folder) => readCases(folder, { ...options, sizes })).map(published)
      : [
          generated('plain', jobs),
          generated('plain', 5 * jobs),
          generated('rich', jobs),
          generated('compartments', jobs),
        ];
  const longer = Number((SPEED_UP * time).toPrecision(6));
  const rows = [['Model', `Two threads, ${time} s`, `One thread, ${longer} s`, 'Difference']];
  const differences: number[] = [];
  for (const subject of subjects) {
    const costs = await bySeed(seeds, async (seed) => [
      await subject.cost({ seconds: time, threads: 2, seed }),
      await subject.cost({ seconds: longer, threads: 1, seed }),
    ]);
    const [two, one] = [0, 1].map((side) => mean(costs.map((pair) => pair[side])));
    differences.push(percentAbove(two, one));
    rows.push([subject.name, figure(two, 2), figure(one, 2), percent(percentAbove(two, one))]);
  }
  const name = 'Mean cost on two threads above that on one';
  return { rows, targets: [{ name, value: mean(differences), atMost: 0, show: percent }] };
}

function generated(kind: ModelKind, jobs: number): Subject {
  const name = `${kind}, ${figure(jobs)} jobs`;
  const model = generateModel(kind, jobs);
  return { name, cost: async (budget) => (await trial(name, { model }, budget)).final.objective };
}

function published(problem: Case): Subject {
  return {
    name: problem.name,
    async cost(budget) {
      const result = await runCase(dray, problem, budget);
      const gap = meanGap([result]);
      if (gap === undefined) throw failed(problem.name, cell([result]));
      return problem.best * (1 + gap / 100);
    },
  };
}
