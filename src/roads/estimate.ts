import type { GreatCircleMetric, Layer } from '../engine/problem.js';

/** How much longer than the great circle a road is taken to be. */
export const DETOUR_FACTOR = 1.3;
export const SPEED_KMH = 30;

export interface Position {
  readonly longitude: number;
  readonly latitude: number;
}

export function isOnGlobe(position: Position | undefined): position is Position {
  return position !== undefined && Math.abs(position.longitude) <= 180 && Math.abs(position.latitude) <= 90;
}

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

/** Road distance where there is no map. */
export function estimatedRoadDistance(metric: GreatCircleMetric, unitsPerKilometre: number): Layer {
  return { metric, scale: DETOUR_FACTOR * unitsPerKilometre };
}

/** Driving time where there is no map. */
export function estimatedRoadTime(metric: GreatCircleMetric, unitsPerHour: number): Layer {
  return { metric, scale: (DETOUR_FACTOR * unitsPerHour) / SPEED_KMH };
}
