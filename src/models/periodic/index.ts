import { SolveRequest_SolveType as SolveType } from '../../gen/dray/periodic/v1/periodic.js';
import type { Model, SolutionResponse, SolveRequest } from '../../gen/dray/periodic/v1/periodic.js';
import { periodicSchemas } from '../../schema/periodic.js';
import { transitSetSchema } from '../../schema/routing.js';
import { enforceLimits, type Claim } from '../limits.js';
import type { ModelContext, ModelKind } from '../model.js';
import { optionClaims } from '../options.js';
import { Review } from '../place.js';
import { Resolver } from '../resolve.js';
import { validationLimit } from '../road-findings.js';
import { completeIcepackJobs } from '../routing/index.js';
import { modelClaims } from '../routing/validate/claims.js';
import { runOnEngine, type Preparation } from '../search.js';
import { calendarClaims, checkDayOptions, prepareDays } from './prepare.js';
import { periodicScribe } from './report.js';

const isEvaluation = ({ solveType }: SolveRequest): boolean => solveType === SolveType.Evaluate;

export const periodic: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'periodic',
  request: periodicSchemas.request,
  response: periodicSchemas.response,
  uploads: { Model: periodicSchemas.model, TransitSet: transitSetSchema },
  icepack: {
    types: ['ndd-cmibu6krtqja'],
    route: '/vehicle-router/solve',
    dataRoute: '/vehicle-router/data',
    completeModel: completeIcepackJobs,
  },
  isBrief: isEvaluation,
  validate: async (request, context) =>
    (await prepare(request, { ...context, shouldStop: validationLimit(context) })).findings,
  solve: (request, context) =>
    runOnEngine({ options: request.options, isEvaluation: isEvaluation(request) }, context, (surveying) =>
      prepare(request, surveying),
    ),
};

async function prepare(request: SolveRequest, context: ModelContext): Promise<Preparation<SolutionResponse>> {
  const review = new Review();
  const root = review.request;
  const resolver = new Resolver(root, context.findInput);
  const model = await resolver.model(request, { ...periodicSchemas, name: periodic.name, modelName: 'Model' });
  enforceLimits(context.limits, [...optionClaims(request.options), ...(model ? claimsOf(model) : [])]);

  review.errors.addAll(periodicSchemas.request.missingFields({ ...request, model }, ''));
  checkDayOptions(root.at('options'), request.options, isEvaluation(request));
  const compiled = model && (await prepareDays(root, request, model, resolver, context));
  const brief = compiled && { ...compiled, scribe: periodicScribe(compiled, isEvaluation(request), 'job') };
  return { findings: review.findings(), namesUnknownInput: resolver.metUnknownId, brief };
}

function claimsOf(model: Model): Claim[] {
  const [tasks, vehicles, ...others] = modelClaims(model);
  return [...calendarClaims(model.dimensions?.periodLength, tasks, vehicles), ...others];
}
