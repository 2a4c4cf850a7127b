import { Breach, type Checker } from '../checker.js';
import { deadlineOf, type Failure, type TimedPlan } from '../solvers/solver.js';

export interface Point {
  readonly seconds: number;
  /** Per cent above the best known cost. */
  readonly gap: number;
}

/** A run's ever smaller gaps, of which there is at least one, or the reason why it has none. */
export type Score = { readonly curve: readonly Point[] } | Failure;

export interface Row {
  readonly name: string;
  readonly stops: number;
  readonly best: number;
  /** By solver, then by seed. */
  readonly scores: readonly (readonly Score[])[];
}

export function percentAbove(value: number, base: number): number {
  return 100 * (value / base - 1);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Checks every plan. One that breaks a rule voids the run; one that is incomplete or late is passed over. */
export function score(run: readonly TimedPlan[] | Failure, checker: Checker, best: number, limit: number): Score {
  if ('failure' in run) return run;
  const curve: Point[] = [];
  let detail: string | undefined;
  try {
    for (const { seconds, routes } of run) {
      const { cost, missing } = checker.price(routes);
      const gap = percentAbove(cost, best);
      if (missing > 0) detail = `it left out ${missing} of the orders`;
      else if (seconds > deadlineOf(limit)) detail = 'it had none in time';
      else if (gap < (curve.at(-1)?.gap ?? Infinity)) curve.push({ seconds, gap });
    }
  } catch (error) {
    if (error instanceof Breach) return { failure: 'invalid plan', detail: error.message };
    throw error;
  }
  return curve.length > 0 ? { curve } : { failure: 'no plan', detail };
}

/** The mean gap of the plans in hand at a moment, or else at the end. Undefined unless every run has one. */
export function meanGap(scores: readonly Score[], moment = Infinity): number | undefined {
  const gaps = scores.map((run) =>
    'curve' in run ? run.curve.findLast(({ seconds }) => seconds <= moment)?.gap : undefined,
  );
  return gaps.length > 0 && gaps.every((gap) => gap !== undefined) ? mean(gaps) : undefined;
}

/** The rows that all these solvers solved on every seed: only there can their means be compared. */
export function solvedBy(rows: readonly Row[], solvers: readonly number[]): Row[] {
  return rows.filter(({ scores }) => solvers.every((solver) => meanGap(scores[solver]) !== undefined));
}

export function scoresOf(rows: readonly Row[], solver: number): Score[] {
  return rows.flatMap(({ scores }) => scores[solver]);
}
