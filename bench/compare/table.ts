import { count, figure } from '../../dist/cli/numbers.js';
import { percent, table } from '../markdown.js';
import { meanGap, scoresOf, solvedBy, type Row, type Score } from './score.js';

/** Gaps by instance, then each peer set against the first solver, then the causes of any failures. */
export function gapTable(solvers: readonly string[], rows: readonly Row[]): string {
  const means = solvers.map((_, solver) => meanGap(scoresOf(rows, solver)));
  const gaps = table([
    ['Instance', 'Stops', 'Best known', ...solvers],
    ...rows.map(({ name, stops, best, scores }) => [
      name,
      figure(stops),
      figure(best, Number.isInteger(best) ? 0 : 2),
      ...scores.map(cell),
    ]),
    ['**Mean**', '', '', ...means.map((gap) => (gap === undefined ? '–' : `**${percent(gap)}**`))],
  ]);
  const notes = [...solvers.keys()].flatMap((solver) => [
    ...(solver > 0 ? headToHead(solvers, rows, solver) : []),
    ...causes(solvers[solver], rows, solver),
  ]);
  return [gaps, notes.map((note) => `- ${note}`).join('\n')].filter(Boolean).join('\n\n');
}

/** The mean over the seeds. A mean of just the seeds that went well would flatter, so any failure takes its place. */
export function cell(scores: readonly Score[]): string {
  const gap = meanGap(scores);
  if (gap !== undefined) return percent(gap);
  const failures = scores.flatMap((run) => ('failure' in run ? run.failure : []));
  const share = failures.length < scores.length ? ` (${failures.length} of ${scores.length})` : '';
  return `${[...new Set(failures)].join(', ')}${share}`;
}

function headToHead(solvers: readonly string[], rows: readonly Row[], peer: number): string[] {
  const shared = solvedBy(rows, [0, peer]);
  const [ours, theirs] = [0, peer].map((solver) => meanGap(scoresOf(shared, solver)));
  if (ours === undefined || theirs === undefined) return [];
  // Below this a gap prints as zero, and may be no more than the rounding of the best known value.
  const ratio = theirs >= 0.005 ? `, a ratio of ${figure(Math.max(0, ours) / theirs, 2)}` : '';
  const gaps = `${solvers[0]} ${percent(ours)}, ${solvers[peer]} ${percent(theirs)}`;
  return [`On the ${count(shared.length, 'instance')} that both solved: ${gaps}${ratio}.`];
}

function causes(name: string, rows: readonly Row[], solver: number): string[] {
  const instances = new Map<string, Set<string>>();
  for (const row of rows) {
    for (const run of row.scores[solver]) {
      if ('curve' in run || !run.detail) continue;
      const cause = `${run.failure}: ${run.detail}`;
      instances.set(cause, (instances.get(cause) ?? new Set<string>()).add(row.name));
    }
  }
  return [...instances].map(([cause, names]) => {
    const where = names.size === rows.length ? '' : ` on ${[...names].join(', ')}`;
    return `${name}${where}, ${cause}.`;
  });
}
