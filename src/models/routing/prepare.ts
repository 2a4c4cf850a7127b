import type { Findings } from '../../base/errors.js';
import { repair } from '../../engine/index.js';
import type { Plan } from '../../engine/plan.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import { enforceLimits } from '../limits.js';
import type { ModelContext } from '../model.js';
import { optionClaims } from '../options.js';
import { Review } from '../place.js';
import { Resolver } from '../resolve.js';
import { validationLimit } from '../road-findings.js';
import { compileInput, type Compiled } from './compile/index.js';
import { RoutingInput } from './input.js';
import { resolveTransitSets, ROUTING_FORMS } from './resolve.js';
import { surveyRoads } from './survey.js';
import { modelClaims } from './validate/claims.js';
import { warnOfDroppedJobs, warnOfStrandedVehicles } from './validate/feasibility.js';
import { checkInput, checkRequest } from './validate/index.js';

export interface Prepared {
  readonly findings: Findings;
  /** Whether an error is that a `modelID` or `requestId` names nothing. */
  readonly namesUnknownInput: boolean;
  /** Absent if there are errors. */
  readonly compiled?: Compiled;
  /** For ReOptimise, the sequences made feasible. */
  readonly start?: Plan;
}

export async function validateRouting(request: SolveRequest, context: ModelContext): Promise<Findings> {
  return (await prepare(request, { ...context, shouldStop: validationLimit(context) })).findings;
}

/** All that comes before a search. Validate does the same, so that it finds just what Solve would. */
export async function prepare(request: SolveRequest, context: ModelContext): Promise<Prepared> {
  const { limits, findInput, roads, shouldStop = () => false } = context;
  const review = new Review();
  const resolver = new Resolver(review.request, findInput);
  const model = await resolver.model(request, ROUTING_FORMS);
  enforceLimits(limits, [...optionClaims(request.options), ...(model ? modelClaims(model) : [])]);

  const input =
    model && new RoutingInput(request, model, await resolveTransitSets(review.request, resolver, model), roads);
  checkRequest(review.request, request);
  if (input) checkInput(review.request, input);
  if (!input || !review.errors.isEmpty) {
    return { findings: review.findings(), namesUnknownInput: resolver.metUnknownId };
  }

  await surveyRoads(review.request, input, limits, shouldStop);
  const compiled = compileInput(input);
  warnOfStrandedVehicles(review.request, compiled);
  const repaired = request.solveType === SolveType.ReOptimise ? repair(compiled.problem, compiled.plan) : undefined;
  if (repaired) warnOfDroppedJobs(review.request, input, repaired.dropped);
  return { findings: review.findings(), namesUnknownInput: false, compiled, start: repaired?.plan };
}
