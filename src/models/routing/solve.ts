import { defer, map, mergeMap, of, type Observable } from 'rxjs';
import { describeFault, DrayError } from '../../base/errors.js';
import { evaluatePlan, solve } from '../../engine/index.js';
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

export function solveRouting(request: SolveRequest, context: RunContext): Observable<Update<SolutionResponse>> {
  return defer(() => prepare(request, context)).pipe(
    mergeMap(({ findings, namesUnknownInput, compiled, start }) => {
      if (compiled === undefined) throw new DrayError(namesUnknownInput ? 'not-found' : 'invalid', findings.errors);
      const geometry = request.options?.geometry ?? Geometry.FINAL;
      const reporter = new Reporter(compiled, findings.warnings.map(describeFault), geometry, context);
      if (request.solveType === SolveType.Evaluate) {
        return of(reporter.evaluation(evaluatePlan(compiled.problem, compiled.plan)));
      }
      const search = toSearchOptions(request.options, context);
      const options = { ...search, deadline: search.deadline - idleReportMs(compiled.problem), start };
      return solve(compiled.problem, options).pipe(map((incumbent) => reporter.incumbent(incumbent)));
    }),
  );
}

/** The engine leaves room for a report like those it has timed, but only the final one lists the unused vehicles. */
function idleReportMs({ vehicles, dimensions }: Problem): number {
  return vehicles.length * dimensions.length * IDLE_ROUTE_MS;
}
