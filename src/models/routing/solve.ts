import type { Observable } from 'rxjs';
import type { Problem } from '../../engine/problem.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import type { RunContext, Update } from '../model.js';
import { runOnEngine } from '../search.js';
import { prepare } from './prepare.js';
import { routingScribe } from './report/index.js';

/** Building and encoding an unused vehicle's route takes about this long for each dimension. */
const IDLE_ROUTE_MS = 0.012;

export function solveRouting(request: SolveRequest, context: RunContext): Observable<Update<SolutionResponse>> {
  const isEvaluation = request.solveType === SolveType.Evaluate;
  return runOnEngine({ options: request.options, isEvaluation }, context, async (surveying) => {
    const { findings, namesUnknownInput, compiled, start } = await prepare(request, surveying);
    const brief = compiled && {
      problem: compiled.problem,
      given: isEvaluation ? compiled.plan : start,
      scribe: routingScribe(compiled),
      finalMs: idleReportMs(compiled.problem),
    };
    return { findings, namesUnknownInput, brief };
  });
}

/** The engine leaves room for a report like those it has timed, but only the final one lists the unused vehicles. */
function idleReportMs({ vehicles, dimensions }: Problem): number {
  return vehicles.length * dimensions.length * IDLE_ROUTE_MS;
}
