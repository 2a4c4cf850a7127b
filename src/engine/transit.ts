import { pathWeight, readField } from './hubs.js';
import { NONE, type GreatCircleMetric, type Layer, type Metric, type PlanarMetric } from './problem.js';
import type { SparseMetric } from './problem.js';

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

/** The scaled transit between two locations after all layers, or NaN if there are layers and none holds the pair. */
export function layeredTransit(layers: readonly Layer[], from: number, to: number): number {
  if (from === to || layers.length === 0) return 0;
  for (let i = layers.length - 1; i >= 0; i--) {
    const value = measure(layers[i].metric, from, to);
    if (value === Infinity) return value; // Even at a scale of 0.
    if (!Number.isNaN(value)) return value * layers[i].scale;
  }
  return NaN;
}

/** NaN if the metric does not hold the pair. */
export function measure(metric: Metric, from: number, to: number): number {
  switch (metric.kind) {
    case 'dense': {
      const row = metric.indexOf[from];
      const column = metric.indexOf[to];
      return row === NONE || column === NONE ? NaN : metric.values[row * metric.size + column];
    }
    case 'sparse':
      return sparseValue(metric, from, to);
    case 'planar':
      return planarDistance(metric, from, to);
    case 'greatCircle':
      return kilometresTo(metric, from, metric.longitude[to], metric.latitude[to]);
    case 'hubs':
      return readField(pathWeight(metric.paths, from, to), metric.field);
  }
}

function sparseValue({ rowStart, destinations, values }: SparseMetric, from: number, to: number): number {
  let low = rowStart[from];
  let high = rowStart[from + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (destinations[middle] === to) return values[middle];
    if (destinations[middle] < to) low = middle + 1;
    else high = middle;
  }
  return NaN;
}

export function planarDistance({ x, y, rounding }: PlanarMetric, from: number, to: number): number {
  const dx = x[from] - x[to];
  const dy = y[from] - y[to];
  const distance = Math.sqrt(dx * dx + dy * dy);
  if (rounding === 'nearest') return Math.floor(distance + 0.5);
  // The margin keeps a whole distance whole when decimal coordinates leave it a hair off.
  if (rounding === 'down') return Math.floor(distance + 1e-9);
  return rounding === 'up' ? Math.abs(Math.ceil(distance - 1e-9)) : distance;
}

/** From a location to any position, in degrees. */
export function kilometresTo(globe: GreatCircleMetric, from: number, longitude: number, latitude: number): number {
  const north = Math.sin(((latitude - globe.latitude[from]) * RADIANS) / 2);
  const east = Math.sin(((longitude - globe.longitude[from]) * RADIANS) / 2);
  const haversine =
    north * north + Math.cos(globe.latitude[from] * RADIANS) * Math.cos(latitude * RADIANS) * east * east;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
