import { concatMap, defer, mergeMap, type Observable } from 'rxjs';
import { describeFault, DrayError } from '../../base/errors.js';
import { evaluatePlan, repair, solve } from '../../engine/index.js';
import { clock } from '../../engine/options.js';
import type { Problem } from '../../engine/problem.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import type { RunContext, Update } from '../model.js';
import { toSearchOptions } from '../options.js';
import { prepare } from './prepare.js';
import { Reporter } from './report/index.js';

/** Building and encoding an unused vehicle's route takes about this long for each dimension. */
const IDLE_ROUTE_MS = 0.012;
/** Measuring roads may take this share of the time, or this long if that is more. Drawing them may take a share too. */
const SURVEY = { share: 0.7, leastMs: 200 };
const DRAWING_SHARE = 0.3;

export function solveRouting(request: SolveRequest, context: RunContext): Observable<Update<SolutionResponse>> {
  const isEvaluation = request.solveType === SolveType.Evaluate;
  // An evaluation does not search, so only its caller's deadline binds it.
  const search = toSearchOptions(isEvaluation ? undefined : request.options, context);
  return defer(() => {
    const surveyEnd = clock() + Math.max(SURVEY.leastMs, SURVEY.share * (search.deadline - clock()));
    // On estimated legs, the plan that a run goes on from would have another cost.
    const shouldStop = (): boolean => !context.resume && (clock() > surveyEnd || search.shouldStop());
    return prepare(request, { ...context, shouldStop });
  }).pipe(
    mergeMap(({ findings, namesUnknownInput, compiled, start: given }) => {
      if (compiled === undefined) throw new DrayError(namesUnknownInput ? 'not-found' : 'invalid', findings.errors);
      const { problem, plan } = compiled;
      const geometry = request.options?.geometry ?? Geometry.FINAL;
      const reporter = new Reporter(compiled, findings.warnings.map(describeFault), geometry, context, search.deadline);
      if (isEvaluation) return reporter.evaluation(evaluatePlan(problem, plan));
      const drawingMs = Math.min(reporter.finalDrawingMs, DRAWING_SHARE * Math.max(0, search.deadline - clock()));
      const start = context.resume ? repair(problem, context.resume.plan).plan : given;
      const options = { ...search, deadline: search.deadline - idleReportMs(problem) - drawingMs, start };
      return solve(problem, options).pipe(concatMap((incumbent) => reporter.incumbent(incumbent)));
    }),
  );
}

/** The engine leaves room for a report like those it has timed, but only the final one lists the unused vehicles. */
function idleReportMs({ vehicles, dimensions }: Problem): number {
  return vehicles.length * dimensions.length * IDLE_ROUTE_MS;
}
