import type { ModelContext } from '../../model.js';
import type { Place } from '../../place.js';
import { NOT_MEASURED, warnOfStray } from '../../road-findings.js';
import { measureRoads, type Survey } from '../../road-survey.js';
import type { StopsModel } from '../model.js';
import type { Sites } from './sites.js';

/** Travel is on roads. What was not measured is estimated. */
export type Roads = Partial<Survey>;

/** Whether the input's matrices and speeds leave anything to measure. */
export function needsRoads({ vehicles, distances }: StopsModel): boolean {
  return vehicles.some(({ durations, speed }) => !durations && (!distances || speed === undefined));
}

/** Undefined if there is no map, or no need of one. */
export async function surveyRoads(
  root: Place,
  model: StopsModel,
  sites: Sites,
  { roads, limits, shouldStop = () => false }: ModelContext,
): Promise<Roads | undefined> {
  if (!roads || !needsRoads(model)) return undefined;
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
