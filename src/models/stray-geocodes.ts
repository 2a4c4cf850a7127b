import type { GreatCircleMetric } from '../engine/problem.js';
import { measure } from '../engine/transit.js';
import { greatCircleMetric } from '../roads/estimate.js';
import { swapped, type Position } from '../roads/geometry.js';
import type { Place } from './place.js';
import { SWAP_HINT } from './road-findings.js';

/** A stray lies this many times further from the middle of the model than the median location does. */
const STRAY_FACTOR = 10;
/** It must also be this far away: less if exchanging its coordinates would bring it home. */
const STRAY_KM = { swapped: 100, other: 1000 };

/** Unless it `isSurveyed` on a map, a wrong geocode shows only in how far it lies from the others that are `used`. */
export function warnOfStrayGeocodes(
  placeOf: (location: number) => Place,
  globe: GreatCircleMetric,
  used: readonly number[],
  isSurveyed: boolean,
): void {
  const located = used.filter((location) => !Number.isNaN(globe.longitude[location]));
  if (located.length < 2) return;
  const geocodeOf = (location: number): Position => ({
    longitude: globe.longitude[location],
    latitude: globe.latitude[location],
  });

  const middle = middleLocation(globe, located);
  const distances = located.map((location) => measure(globe, middle, location));
  if (distances.every((km) => km === 0)) {
    placeOf(middle).warn('is the same at every location, so every leg worked out from geocodes is 0');
  }
  if (isSurveyed) return;
  const usual = median(distances);
  distances.forEach((km, i) => {
    if (km <= STRAY_KM.swapped || km <= STRAY_FACTOR * usual) return;
    const kmIfSwapped = measure(greatCircleMetric([geocodeOf(middle), swapped(geocodeOf(located[i]))]), 0, 1);
    const where = `lies ${Math.round(km)} km from the other locations`;
    if (kmIfSwapped < km / STRAY_FACTOR) placeOf(located[i]).warn(`${where}; ${SWAP_HINT}`);
    else if (km > STRAY_KM.other) placeOf(located[i]).warn(`${where}, and may be a mistake`);
  });
}

/** The one nearest to the median of each coordinate, which strays cannot drag away. */
function middleLocation({ longitude, latitude }: GreatCircleMetric, located: readonly number[]): number {
  const east = median(located.map((location) => longitude[location]));
  const north = median(located.map((location) => latitude[location]));
  const offset = (location: number): number =>
    Math.abs(longitude[location] - east) + Math.abs(latitude[location] - north);
  return located.reduce((best, location) => (offset(location) < offset(best) ? location : best));
}

function median(values: readonly number[]): number {
  return new Float64Array(values).sort()[(values.length - 1) >> 1];
}
