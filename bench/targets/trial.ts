import { DrayError } from '../../dist/base/errors.js';
import { figure } from '../../dist/cli/numbers.js';
import { SolveType, type SolveRequest } from '../../dist/index.js';
import { runDray, type DrayRun, type Message } from '../solvers/dray.js';
import type { Budget } from '../solvers/solver.js';

/** One run of Dray on a generated model. */
export interface Trial {
  /** When the first plan that serves every job arrived; Infinity if none did. */
  readonly firstSeconds: number;
  readonly final: Message;
  readonly peakMib: number;
}

const EVALUATION_SECONDS = 60;

/** The checker knows only the academic rules, so the final plan is put through Evaluate instead. */
export async function trial(name: string, request: Partial<SolveRequest>, budget: Budget): Promise<Trial> {
  const { messages, peakMib } = await completeRun(name, request, budget);
  const final = messages[messages.length - 1];
  const evaluation = { model: request.model, routes: final.sequences, solveType: SolveType.Evaluate };
  const [verdict] = (await completeRun(name, evaluation, { ...budget, seconds: EVALUATION_SECONDS })).messages;
  if (verdict.infeasibilities.length > 0) throw failed(name, `the plan is infeasible at ${verdict.infeasibilities[0]}`);
  if (!(Math.abs(verdict.objective - final.objective) <= 1e-6 * final.objective)) {
    throw failed(name, `the plan was said to cost ${final.objective}, but costs ${verdict.objective}`);
  }
  const outcome = `cost ${figure(final.objective, 2)}, ${final.unservedJobs} left out`;
  console.error(`${name}, seed ${budget.seed}, ${budget.seconds} s: ${outcome}`);
  const firstSeconds = messages.find(({ unservedJobs }) => unservedJobs === 0)?.seconds ?? Infinity;
  return { firstSeconds, final, peakMib };
}

/** One seed after another, never at once. */
export async function bySeed<T>(seeds: readonly number[], run: (seed: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const seed of seeds) results.push(await run(seed));
  return results;
}

export function failed(name: string, message: string): DrayError {
  return new DrayError('unavailable', [{ path: name, message }]);
}

async function completeRun(name: string, request: Partial<SolveRequest>, budget: Budget): Promise<DrayRun> {
  const run = await runDray(request, budget);
  if ('failure' in run) throw failed(name, [`Dray ${run.failure}`, run.detail].filter(Boolean).join(': '));
  return run;
}
