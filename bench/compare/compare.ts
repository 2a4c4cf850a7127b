import { count } from '../../dist/cli/numbers.js';
import { Checker } from '../checker.js';
import { readCases, type Case, type Selection } from '../instances/cases.js';
import { hasShipments } from '../instances/files.js';
import { provenance } from '../markdown.js';
import { write } from '../out-file.js';
import { dray } from '../solvers/dray.js';
import { findPeer, type PeerId } from '../solvers/peers.js';
import type { Budget, Solver } from '../solvers/solver.js';
import { gapPlot } from './plot.js';
import { score, scoresOf, type Row, type Score } from './score.js';
import { cell, gapTable } from './table.js';

export interface CompareOptions extends Selection {
  readonly time: number;
  readonly threads: number;
  readonly seeds: readonly number[];
  readonly peers: readonly PeerId[];
  readonly plot?: string;
  readonly json?: string;
}

/** Returns whether Dray had a valid plan in every run. */
export async function compare(folder: string, options: CompareOptions): Promise<boolean> {
  const { time: seconds, threads, seeds } = options;
  const cases = readCases(folder, options);
  const solvers = [dray, ...options.peers.map(findPeer)];
  const rows: Row[] = [];
  for (const problem of cases) {
    const scores = solvers.map((): Score[] => []);
    // The solvers take turns, so that a slow spell of the machine falls on them all.
    for (const seed of seeds) {
      for (const [index, solver] of solvers.entries()) {
        scores[index].push(await runCase(solver, problem, { seconds, threads, seed }));
      }
    }
    rows.push({ name: problem.name, stops: problem.stops, best: problem.best, scores });
  }

  const names = solvers.map(({ name }) => name);
  const conditions = `${describe(solvers, cases, options)}\n${provenance()}`;
  console.log(`${gapTable(names, rows)}\n\n${conditions}`);
  if (options.json) write(options.json, `${JSON.stringify({ conditions, solvers: names, seeds, rows })}\n`);
  if (options.plot) {
    const plot = gapPlot(names, rows, seconds);
    if (plot) write(options.plot, plot);
    else console.error('No instance was solved, so there is no plot.');
  }
  return scoresOf(rows, 0).every((run) => 'curve' in run);
}

export async function runCase(solver: Solver, { name, instance, best }: Case, budget: Budget): Promise<Score> {
  const result = score(await solver.run(instance, budget), new Checker(instance), best, budget.seconds);
  console.error(`${name}, seed ${budget.seed}, ${solver.name}: ${cell([result])}`);
  return result;
}

function describe(
  solvers: readonly Solver[],
  cases: readonly Case[],
  { time, threads, seeds }: CompareOptions,
): string {
  const installed = solvers.filter(({ version }) => version !== undefined);
  const entrants = installed.map(
    ({ name, version, usesThreads }) => `${name} ${version} on ${count(usesThreads ? threads : 1, 'thread')}`,
  );
  const sample = seeds.length > 1 ? `the mean of seeds ${seeds.join(', ')}` : `with seed ${seeds[0]}`;
  const fleetNote = cases.some(({ instance }) => hasShipments(instance))
    ? ' Costs of pickup and delivery include the charge for each vehicle.'
    : '';
  return `Gap to the best known cost after ${time} s, ${sample}.${fleetNote}\n${entrants.join('; ')}.`;
}
