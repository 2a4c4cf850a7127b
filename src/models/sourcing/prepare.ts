import type { Findings } from '../../base/errors.js';
import {
  SolveRequest_GeometryOutput as GeometryOutput,
  type Model,
  type SolveRequest,
} from '../../gen/dray/sourcing/v1/sourcing.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import { sourcingSchemas } from '../../schema/sourcing.js';
import { enforceLimits, type Claim } from '../limits.js';
import type { ModelContext } from '../model.js';
import { checkOptions, optionClaims } from '../options.js';
import { Review } from '../place.js';
import { Resolver } from '../resolve.js';
import { findArcs } from './arcs.js';
import { compile, type Compiled } from './compile.js';
import { Rates } from './rates.js';
import { registerOf } from './register.js';
import { measureArcs } from './survey.js';
import { checkModel } from './validate.js';

export interface Preparation {
  readonly findings: Findings;
  /** Whether an error is that an id names no upload or run. */
  readonly namesUnknownInput: boolean;
  /** Absent if there are errors. */
  readonly prepared?: { readonly model: Model; readonly compiled: Compiled };
}

export async function prepare(request: SolveRequest, context: ModelContext): Promise<Preparation> {
  const review = new Review();
  const [root, place] = [review.request, review.request.at('model')];
  const resolver = new Resolver(root, context.findInput);
  const model = await resolver.model(request, { ...sourcingSchemas, name: 'sourcing', modelName: 'Model' });
  const { options, geometryOutput } = request;
  enforceLimits(context.limits, [...optionClaims(options), ...(model ? claimsOf(model) : [])]);
  review.errors.addAll(sourcingSchemas.request.missingFields({ ...request, model }, ''));
  checkOptions(root.at('options'), options);
  if ((options?.threads ?? 1) > 1)
    root.at('options').at('threads').warn('has no effect on sourcing, whose solver uses one');
  if (options?.geometry === Geometry.ALL && geometryOutput !== GeometryOutput.Aggregate) {
    root.at('options').at('geometry').warn('has no effect unless geometryOutput is Aggregate');
  }
  const outcome = (prepared?: Preparation['prepared']): Preparation => ({
    findings: review.findings(),
    namesUnknownInput: resolver.metUnknownId,
    prepared,
  });
  if (model === undefined) return outcome();
  const register = registerOf(model);
  const rates = new Rates(register, checkModel(place, model, register));
  if (!review.errors.isEmpty) return outcome();
  const arcs = await measureArcs(place, model, register, findArcs(place, model, register, context.limits), context);
  return outcome({ model, compiled: compile(place, model, register, rates, arcs) });
}

function claimsOf({ nodes, laneRates }: Model): Claim[] {
  return [
    { limit: 'maxTasks', path: 'model.nodes', amount: nodes.length },
    { limit: 'maxFlows', path: 'model.laneRates', amount: laneRates.length },
  ];
}
