import { SolveRequest_SolveType as SolveType } from '../../gen/dray/territory/v1/territory.js';
import type { Model, SolutionResponse, SolveRequest } from '../../gen/dray/territory/v1/territory.js';
import { territorySchemas } from '../../schema/periodic.js';
import { enforceLimits, type Claim } from '../limits.js';
import type { ModelContext, ModelKind } from '../model.js';
import { optionClaims } from '../options.js';
import { calendarClaims, checkDayOptions, prepareDays } from '../periodic/prepare.js';
import { periodicScribe } from '../periodic/report.js';
import { Review } from '../place.js';
import { Resolver } from '../resolve.js';
import { validationLimit } from '../road-findings.js';
import { runOnEngine, type Preparation } from '../search.js';
import { territoryScribe } from './report.js';
import { retold, spreadsOf, toPeriodicModel, withPenalties } from './translate.js';
import { checkModel, sequencesOf } from './validate.js';

const isEvaluation = ({ solveType }: SolveRequest): boolean => solveType === SolveType.Evaluate;

export const territory: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'territory',
  request: territorySchemas.request,
  response: territorySchemas.response,
  uploads: { Model: territorySchemas.model },
  icepack: { types: ['nvd-hap0j2y4zlm1'], route: '/vehicle-router/solve', dataRoute: '/vehicle-router/data' },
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
  const model = await resolver.model(request, { ...territorySchemas, name: territory.name, modelName: 'Model' });
  enforceLimits(context.limits, [...optionClaims(request.options), ...(model ? claimsOf(model) : [])]);

  review.errors.addAll(territorySchemas.request.missingFields({ ...request, model }, ''));
  checkDayOptions(root.at('options'), request.options, isEvaluation(request));
  if (model) checkModel(root, request, model);
  if (!model || !review.errors.isEmpty)
    return { findings: review.findings(), namesUnknownInput: resolver.metUnknownId };

  const inner = new Review();
  const translation = { routes: sequencesOf(request, model), solveType: request.solveType as number };
  const days = (await prepareDays(inner.request, translation, toPeriodicModel(model), resolver, context, {
    spreads: spreadsOf(model),
  }))!;
  const sequencesPath = request.routes.length > 0 ? 'routes' : 'model.visitSequence';
  const warnings = [
    ...review.warnings.faults(),
    ...inner.warnings.faults().flatMap((it) => retold(model, sequencesPath, it)),
  ];
  const compiled = { ...days, problem: withPenalties(days.problem, model) };
  const scribe = territoryScribe(periodicScribe(compiled, isEvaluation(request), 'visit'));
  return { findings: { errors: [], warnings }, namesUnknownInput: false, brief: { ...compiled, scribe } };
}

function claimsOf({ configuration, visits, territories }: Model): Claim[] {
  return calendarClaims(
    configuration?.periodLength,
    { path: 'model.visits', amount: visits.length },
    { path: 'model.territories', amount: territories.length },
  );
}
