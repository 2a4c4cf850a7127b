import type { GreatCircleMetric, Layer, Metric } from '../engine/problem.js';
import { isOnGlobe, type Position } from './geometry.js';

/** How much longer than the great circle a road is taken to be. */
export const DETOUR_FACTOR = 1.3;
export const SPEED_KMH = 30;

/** Holds no pair with a position that is absent or off the globe. */
export function greatCircleMetric(positions: readonly (Position | undefined)[]): GreatCircleMetric {
  const longitude = new Float64Array(positions.length).fill(NaN);
  const latitude = new Float64Array(positions.length).fill(NaN);
  positions.forEach((position, i) => {
    if (!isOnGlobe(position)) return;
    longitude[i] = position.longitude;
    latitude[i] = position.latitude;
  });
  return { kind: 'greatCircle', longitude, latitude };
}

/** The metres that were measured, if any, over an estimate for the pairs that they lack. */
export function roadDistance(globe: GreatCircleMetric, metres: Metric | undefined, unitsPerKilometre: number): Layer[] {
  const estimate = { metric: globe, scale: DETOUR_FACTOR * unitsPerKilometre };
  return metres ? [estimate, { metric: metres, scale: unitsPerKilometre / 1000 }] : [estimate];
}

/** The same for driving time. */
export function roadTime(globe: GreatCircleMetric, seconds: Metric | undefined, unitsPerHour: number): Layer[] {
  const estimate = { metric: globe, scale: (DETOUR_FACTOR * unitsPerHour) / SPEED_KMH };
  return seconds ? [estimate, { metric: seconds, scale: unitsPerHour / 3600 }] : [estimate];
}
