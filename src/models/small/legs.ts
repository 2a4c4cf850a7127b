import type { Layer } from '../../engine/problem.js';
import { greatCircleMetric, roadDistance, roadTime } from '../../roads/estimate.js';
import type { ModelContext } from '../model.js';
import type { Place } from '../place.js';
import { NO_MAP, NOT_MEASURED, warnOfStray } from '../road-findings.js';
import { measureRoads, type Survey } from '../road-survey.js';
import { warnOfStrayGeocodes } from '../stray-geocodes.js';
import type { SmallInput } from './input.js';
import { DistanceType } from './variant.js';

const MINUTES_PER_HOUR = 60;

/** Transits between sites. */
export interface Legs {
  readonly distance: readonly Layer[];
  readonly time: readonly Layer[];
}

/** For a sound model. */
export async function measureLegs(root: Place, input: SmallInput, context: ModelContext): Promise<Legs> {
  const { items } = input.sites;
  if (input.model.distancetype === DistanceType.Euclidean) {
    const [x, y] = [Float64Array.from(items, (it) => it.x), Float64Array.from(items, (it) => it.y)];
    return straight({ kind: 'planar', x, y, rounding: 'none' });
  }

  const globe = greatCircleMetric(input.positions());
  const survey = input.isOnRoads ? await surveyRoads(root, input, context) : undefined;
  warnOfStrayGeocodes((site) => input.placeOf(root, site), globe, [...items.keys()], survey !== undefined);
  if (!input.isOnRoads) return straight(globe);
  return { distance: roadDistance(globe, survey?.metres, 1), time: roadTime(globe, survey?.seconds, MINUTES_PER_HOUR) };
}

function straight(metric: Layer['metric']): Legs {
  const layers = [{ metric, scale: 1 }];
  return { distance: layers, time: layers };
}

/** Undefined, with a warning, if all legs are to be estimated. */
async function surveyRoads(root: Place, input: SmallInput, context: ModelContext): Promise<Survey | undefined> {
  const { roads, limits, shouldStop = () => false } = context;
  if (roads === undefined) {
    root.warn(NO_MAP);
    return undefined;
  }
  const sites = { profile: roads.profiles[0], positions: input.positions() };
  const survey = await measureRoads(roads, sites, limits, 'model.points', shouldStop);
  if (survey === undefined) root.warn(NOT_MEASURED);
  for (const { site, isSwapped } of survey?.strays ?? []) {
    warnOfStray(input.placeOf(root, site), [sites.profile], isSwapped, roads);
  }
  return survey;
}
