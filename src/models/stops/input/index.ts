import { DrayError } from '../../../base/errors.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../../gen/dray/stops/v1/stops.js';
import { isObject } from '../../../schema/from-json.js';
import { stopsRequestSchema } from '../../../schema/stops.js';
import { enforceLimits } from '../../limits.js';
import type { ModelLimits } from '../../model.js';
import { checkOptions, optionClaims } from '../../options.js';
import type { Review } from '../../place.js';
import type { StopsModel } from '../model.js';
import type { StopsOptions } from '../options.js';
import { assemble } from './assemble.js';
import { Cast } from './cast.js';
import { top as readTop } from './fields/top.js';
import { refuse } from './fields/values.js';
import { readAlternates, readRoutes, Seating, type GivenPlan } from './rounds.js';
import { readSettings, settingClaims } from './settings.js';
import { parseInput } from './text/parse.js';

export { restoreNumbers } from './text/long-numbers.js';
export type * from './types.js';

export interface Reading {
  readonly model: StopsModel;
  readonly options: StopsOptions;
  /** Whether the input or the request sets an option, named with dots. */
  readonly isGiven: (option: string) => boolean;
  /** Undefined if the request has no routes, or is an Optimise. */
  readonly plan: GivenPlan | undefined;
}

/**
 * Finds every fault of a request in one go, and gives undefined if there are errors. Throws if it is past a limit.
 * With a road map, vehicles need no speed.
 */
export function readRequest(
  request: SolveRequest,
  limits: ModelLimits,
  review: Review,
  hasRoads = false,
): Reading | undefined {
  const root = review.request;
  enforceLimits(limits, optionClaims(request.options));
  review.errors.addAll(stopsRequestSchema.missingFields(request, ''));
  checkOptions(root.at('options'), request.options);

  const json = readJson(request.input, limits, review);
  const settings = readSettings(json?.options ?? undefined, request.settings, review);
  enforceLimits(limits, settingClaims(settings));
  const top = json && readTop(json, root);
  // Without both lists, every id and every matrix would seem wrong.
  if (!top?.stops?.value || !top.vehicles?.value) return undefined;

  const cast = new Cast(top, isColumnar(json?.vehicles as unknown[], review));
  const alternates = readAlternates(cast);
  const isPlanned = request.routes.length > 0 && (request.solveType ?? SolveType.Optimise) !== SolveType.Optimise;
  const plan = isPlanned ? readRoutes(root, request.routes, cast, new Seating(cast, alternates)) : undefined;
  if (request.routes.length > 0 && !isPlanned) root.at('routes').warn('has no effect on Optimise; use ReOptimise');
  const options = settings.values;
  const model = assemble(top, cast, alternates, { root, options, limits, hasRoads });
  return model && { model, options, isGiven: (option) => settings.isGiven(option), plan };
}

function readJson(text: string | undefined, limits: ModelLimits, review: Review): Record<string, unknown> | undefined {
  const place = review.request.at('input');
  if (!text?.trim()) return place.error('is empty, but must hold the stops and vehicles as JSON');
  try {
    const json = parseInput(text, limits);
    return isObject(json) ? json : refuse(json, place, 'an object with stops and vehicles');
  } catch (error) {
    if (!(error instanceof DrayError) || error.code !== 'invalid') throw error;
    review.errors.addAll(error.faults);
    return undefined;
  }
}

function isColumnar(vehicles: readonly unknown[], review: Review): boolean {
  const hasIds = vehicles.some((vehicle) => typeof vehicle === 'string');
  const hasObjects = vehicles.some(isObject);
  if (hasIds && hasObjects) review.request.at('vehicles').error('must list objects or plain ids, not some of each');
  return hasIds && !hasObjects;
}
