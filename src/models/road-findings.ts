// What any model says about positions and roads.
import { clock } from '../engine/options.js';
import { DETOUR_FACTOR, SPEED_KMH } from '../roads/estimate.js';
import { isOnGlobe, swapped, type Position } from '../roads/geometry.js';
import type { RoadSource } from '../roads/source.js';
import type { ModelContext } from './model.js';
import { fitsFloat, type Place } from './place.js';

export const SWAP_HINT = 'its longitude and latitude may be swapped';
const ESTIMATED = `estimated as the great-circle distance × ${DETOUR_FACTOR}, driven at ${SPEED_KMH} km/h`;
export const NO_MAP = `there is no road map: legs are ${ESTIMATED}`;
export const NOT_MEASURED = `time ran out, or the run was stopped, before the roads were measured: legs are ${ESTIMATED}`;

/** Validation shares its few workers with uploads and with runs in haste, so it measures roads for only this long. */
const VALIDATION_MS = 5000;

export function validationLimit({ shouldStop }: ModelContext): () => boolean {
  const until = clock() + VALIDATION_MS;
  return () => clock() > until || shouldStop?.() === true;
}

/** `fields` are the message's names for the two coordinates. */
export function checkRange(
  place: Place,
  geocode: Position,
  isNeeded: boolean,
  fields: Readonly<Record<keyof Position, string>> = { longitude: 'longitude', latitude: 'latitude' },
): void {
  if (Math.abs(geocode.longitude) <= 180 && Math.abs(geocode.latitude) <= 90) return;
  const hint = isOnGlobe(swapped(geocode)) ? ` (${SWAP_HINT})` : '';
  for (const [axis, bound] of [['longitude', 180] as const, ['latitude', 90] as const]) {
    const [field, degrees] = [fields[axis], geocode[axis]];
    if (!fitsFloat(degrees) || Math.abs(degrees) <= bound) continue;
    const range = `between -${bound} and ${bound}${hint}`;
    if (isNeeded) place.at(field).error(`is out of range: it must lie ${range}`, degrees);
    else place.at(field).warn(`is out of range, though no leg depends on it: it should lie ${range}`, degrees);
  }
}

export function checkProfile(place: Place, profile: string | undefined, roads: RoadSource | undefined): void {
  if (!profile || !roads || roads.profiles.includes(profile)) return;
  place.error(`must name a profile that there are roads for: ${roads.profiles.join(', ')}`, profile);
}

export function warnOfStray(geocode: Place, profiles: readonly string[], isSwapped: boolean, roads: RoadSource): void {
  const where = `is over ${roads.maxSnapMetres} m from any connected road for ${profiles.join(' or ')}`;
  geocode.warn(`${where}, so its legs are ${ESTIMATED}${isSwapped ? `; ${SWAP_HINT}` : ''}`);
}
