import { concatMap, defer, mergeMap, type Observable } from 'rxjs';
import { describeFault, DrayError, type Findings } from '../base/errors.js';
import { evaluatePlan, repair, solve } from '../engine/index.js';
import { clock, type SearchOptions } from '../engine/options.js';
import type { Plan } from '../engine/plan.js';
import type { Problem } from '../engine/problem.js';
import { SolveOptions_Geometry as Geometry, type SolveOptions } from '../gen/dray/routing/v1/options.js';
import type { ModelContext, RunContext, Update } from './model.js';
import { toSearchOptions } from './options.js';
import { Reporter, type Scribe } from './reporter.js';

/** Measuring roads may take this share of the time, or this long if that is more. Drawing them may take a share too. */
const SURVEY = { share: 0.7, leastMs: 200 };
const DRAWING_SHARE = 0.3;

/** A sound request, ready for the engine. */
export interface Brief<Response> {
  readonly problem: Problem;
  /** The plan to evaluate, or a feasible one to improve. */
  readonly given: Plan | undefined;
  readonly scribe: Scribe<Response>;
  /** How much longer the final message takes to write than those before it, drawing aside. */
  readonly finalMs?: number;
  /** How many further first plans the search makes. */
  readonly extraStarts?: number;
}

/** The outcome of all that comes before a search. */
export interface Preparation<Response> {
  readonly findings: Findings;
  /** Whether an error is that an id names no upload or run. */
  readonly namesUnknownInput: boolean;
  /** Absent if there are errors. */
  readonly brief?: Brief<Response>;
}

/** The course of a run, for any model that compiles to the engine. */
export function runOnEngine<Response>(
  { options, isEvaluation }: { readonly options?: SolveOptions; readonly isEvaluation: boolean },
  context: RunContext,
  prepare: (context: ModelContext) => Promise<Preparation<Response>>,
): Observable<Update<Response>> {
  // An evaluation does not search, so only its caller's deadline binds it.
  const search = toSearchOptions(isEvaluation ? undefined : options, context);
  return defer(() => prepare({ ...context, shouldStop: surveyLimit(search, context) })).pipe(
    mergeMap(({ findings, namesUnknownInput, brief }) => {
      if (brief === undefined) throw new DrayError(namesUnknownInput ? 'not-found' : 'invalid', findings.errors);
      const { problem, given, scribe, finalMs = 0, extraStarts } = brief;
      const geometry = options?.geometry ?? Geometry.FINAL;
      const reporter = new Reporter(scribe, findings.warnings.map(describeFault), geometry, context, search.deadline);
      if (isEvaluation) return reporter.evaluation(evaluatePlan(problem, given ?? []));
      const drawingMs = Math.min(reporter.finalDrawingMs, DRAWING_SHARE * Math.max(0, search.deadline - clock()));
      const start = context.resume ? repair(problem, context.resume.plan as Plan).plan : given;
      const deadline = search.deadline - finalMs - drawingMs;
      return solve(problem, { ...search, deadline, start, extraStarts: context.haste ? 0 : extraStarts }).pipe(
        concatMap((incumbent) => reporter.incumbent(incumbent)),
      );
    }),
  );
}

/** Says when measuring the roads, which begins now, must be given up. */
export function surveyLimit({ deadline, shouldStop }: SearchOptions, { resume }: RunContext): () => boolean {
  const end = clock() + Math.max(SURVEY.leastMs, SURVEY.share * (deadline - clock()));
  // On estimated legs, the plan that a run goes on from would have another cost.
  return () => !resume && (clock() > end || shouldStop());
}
