import type { ModelContext } from '../../model.js';
import type { Place } from '../../place.js';
import { NOT_MEASURED, warnOfStray } from '../../road-findings.js';
import { measureRoads, type Survey } from '../../road-survey.js';
import type { StopsModel, Vehicle } from '../model.js';
import type { Sites } from './sites.js';

/** Travel is on roads. What was not measured is estimated. */
export type Roads = Partial<Survey>;

/** Undefined if there is no map, or the input's matrices and speeds leave nothing to measure. */
export async function surveyRoads(
  root: Place,
  model: StopsModel,
  sites: Sites,
  { roads, limits, shouldStop = () => false }: ModelContext,
): Promise<Roads | undefined> {
  const needsRoads = ({ durations, speed }: Vehicle): boolean =>
    !durations && (!model.distances || speed === undefined);
  if (!roads || !model.vehicles.some(needsRoads)) return undefined;
  const [profile] = roads.profiles;
  const survey = await measureRoads(roads, { profile, positions: sites.positions() }, limits, 'stops', shouldStop);
  if (survey === undefined) root.warn(NOT_MEASURED);
  for (const { site, isSwapped } of survey?.strays ?? []) {
    warnOfStray(placeOfSlot(root, model, site), [profile], isSwapped, roads);
  }
  return survey ?? {};
}

function placeOfSlot(root: Place, { stops, vehicles }: StopsModel, slot: number): Place {
  const past = slot - stops.length;
  const { path, id } = past < 0 ? stops[slot] : vehicles[past >> 1];
  return root.at(path, undefined, id).at(past < 0 ? 'location' : past % 2 === 0 ? 'start_location' : 'end_location');
}
