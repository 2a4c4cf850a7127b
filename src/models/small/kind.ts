import type { ModelContext, ModelKind, ModelResponse } from '../model.js';
import { enforceLimits } from '../limits.js';
import { optionClaims } from '../options.js';
import { Review } from '../place.js';
import { Resolver } from '../resolve.js';
import { validationLimit } from '../road-findings.js';
import { runOnEngine, type Preparation } from '../search.js';
import { compile } from './compile.js';
import { SmallInput } from './input.js';
import { measureLegs } from './legs.js';
import { smallScribe } from './report.js';
import { readSequence, startingPlan } from './sequence.js';
import { checkModel, checkRequest, modelClaims, warnOfCoarseTimes } from './validate.js';
import { SolveType, type SmallRequest, type Variant } from './variant.js';

export function smallKind<Response extends ModelResponse>(
  variant: Variant<Response>,
): ModelKind<SmallRequest, Response> {
  const isEvaluation = ({ solveType }: SmallRequest): boolean => solveType === SolveType.Evaluate;
  return {
    name: variant.name,
    request: variant.request,
    response: variant.response,
    uploads: { Model: variant.model },
    icepack: { types: [variant.type], route: '/vehicle-router/solve', dataRoute: '/vehicle-router/data' },
    isBrief: isEvaluation,
    validate: async (request, context) =>
      (await prepare(variant, request, { ...context, shouldStop: validationLimit(context) })).findings,
    solve: (request, context) =>
      runOnEngine({ options: request.options, isEvaluation: isEvaluation(request) }, context, (surveying) =>
        prepare(variant, request, surveying),
      ),
  };
}

/** All that comes before a search. Validate does the same, so that it finds just what Solve would. */
async function prepare<Response extends ModelResponse>(
  variant: Variant<Response>,
  request: SmallRequest,
  context: ModelContext,
): Promise<Preparation<Response>> {
  const review = new Review();
  const root = review.request;
  const resolver = new Resolver(root, context.findInput);
  const model = await resolver.model(request, variant);
  enforceLimits(context.limits, [...optionClaims(request.options), ...(model ? modelClaims(variant, model) : [])]);

  const input = model && new SmallInput(variant, request, model, context.limits);
  checkRequest(root, variant, request);
  if (input) checkModel(root, input);
  const sequenced = input ? readSequence(root, input) : [];
  if (!input || !review.errors.isEmpty) {
    return { findings: review.findings(), namesUnknownInput: resolver.metUnknownId };
  }

  const legs = await measureLegs(root, input, context);
  warnOfCoarseTimes(root, input, legs);
  const problem = compile(input, legs, sequenced.length);
  const given = input.isEvaluation ? sequenced : startingPlan(root, input, problem, sequenced);
  const scribe = smallScribe(variant, input, legs, problem);
  return { findings: review.findings(), namesUnknownInput: false, brief: { problem, given, scribe } };
}
