import {
  SolveRequest_SolveType as SolveType,
  type Model,
  type SolveRequest,
} from '../../gen/dray/streets/v1/streets.js';
import type { Findings } from '../../base/errors.js';
import { streetsSchemas } from '../../schema/streets.js';
import { enforceLimits, type Claim } from '../limits.js';
import type { ModelContext } from '../model.js';
import { checkOptions, optionClaims, SEARCH_OPTIONS, warnOfIdleOptions } from '../options.js';
import { Review, type Place } from '../place.js';
import { Resolver } from '../resolve.js';
import { registerOf } from './register.js';
import { Round } from './round.js';
import { readSequences, type Listing } from './sequences.js';
import { checkRoads, surveyStreets } from './survey.js';
import { checkModel, checkSequences } from './validate.js';

export interface Prepared {
  readonly round: Round;
  /** Empty unless the request goes by its sequences. */
  readonly listings: readonly Listing[];
}

export interface Preparation {
  readonly findings: Findings;
  /** Whether an error is that an id names no upload or run. */
  readonly namesUnknownInput: boolean;
  /** Absent if there are errors. */
  readonly prepared?: Prepared;
}

export function isSearch({ solveType }: SolveRequest): boolean {
  return solveType !== SolveType.Evaluate && solveType !== SolveType.NetworkMatchings;
}

/** Checks a request, and matches it to the streets. */
export async function prepare(request: SolveRequest, context: ModelContext): Promise<Preparation> {
  const review = new Review();
  const root = review.request;
  const resolver = new Resolver(root, context.findInput);
  const model = await resolver.model(request, { ...streetsSchemas, name: 'streets', modelName: 'Model' });
  enforceLimits(context.limits, [...optionClaims(request.options), ...(model ? claimsOf(model) : [])]);
  review.errors.addAll(streetsSchemas.request.missingFields({ ...request, model }, ''));
  checkOptions(root.at('options'), request.options);
  if (!isSearch(request)) {
    const idle = ['timeLimitSeconds', ...SEARCH_OPTIONS] as const;
    warnOfIdleOptions(root.at('options'), request.options, idle, SolveType[request.solveType!]);
  }
  const prepared = model && layOut(root, request, model, context);
  return { findings: review.findings(), namesUnknownInput: resolver.metUnknownId, prepared };
}

function layOut(
  root: Place,
  { routes, solveType }: SolveRequest,
  model: Model,
  { roads }: ModelContext,
): Prepared | undefined {
  const place = root.at('model');
  const register = registerOf(model);
  const isPlanned = solveType !== SolveType.NetworkMatchings;
  const isUsed = solveType === SolveType.Evaluate || solveType === SolveType.ReOptimise;
  const sequences = isUsed ? (routes.length > 0 ? routes : model.collectionSequence) : [];
  checkRoads(place, model, roads);
  checkModel(place, model, register, isPlanned);
  checkSequences(routes.length > 0 ? root.at('routes') : place.at('collectionSequence'), sequences, register);
  if (!root.review.errors.isEmpty) return undefined;
  const survey = surveyStreets(place, isPlanned ? model : { ...model, offloadSites: [], vehicles: [] }, roads);
  const round = survey && new Round(model, register, survey);
  return round && { round, listings: readSequences(round, sequences) };
}

function claimsOf({ collections, offloadSites, vehicles, streets }: Model): Claim[] {
  return [
    { limit: 'maxTasks', path: 'model.collections', amount: collections.length },
    { limit: 'maxTasks', path: 'model.streets', amount: streets.length },
    { limit: 'maxVehicles', path: 'model.vehicles', amount: vehicles.length },
    { limit: 'maxVehicles', path: 'model.offloadSites', amount: offloadSites.length },
  ];
}
