import type { Point } from '../model.js';

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 6_371_000 * RADIANS;

export interface ClusterStop {
  readonly id: string;
  readonly location: Point;
  readonly custom_data?: unknown;
}

/** Stops that go on a vehicle together, or all those that a vehicle has. */
export interface Cluster {
  readonly stops: readonly ClusterStop[];
  /** The mean of their longitudes and of their latitudes. */
  readonly centroid: Point;
  /** Of the box round them, in metres: from west to east, and from south to north. */
  readonly width: number;
  readonly height: number;
}

/** `stops` must not be empty. */
export function clusterOf(stops: readonly ClusterStop[]): Cluster {
  let [west, east, south, north, lons, lats] = [Infinity, -Infinity, Infinity, -Infinity, 0, 0];
  for (const { location } of stops) {
    west = Math.min(west, location.lon);
    east = Math.max(east, location.lon);
    south = Math.min(south, location.lat);
    north = Math.max(north, location.lat);
    lons += location.lon;
    lats += location.lat;
  }
  // Measured where the box is widest, so that more stops never make it narrower.
  const nearestEquator = Math.max(south, Math.min(0, north));
  return {
    stops,
    centroid: { lon: lons / stops.length, lat: lats / stops.length },
    width: (east - west) * Math.cos(nearestEquator * RADIANS) * METRES_PER_DEGREE,
    height: (north - south) * METRES_PER_DEGREE,
  };
}

/** As if the ground between them were flat. */
export function metresApart(a: Point, b: Point): number {
  const east = (a.lon - b.lon) * Math.cos(((a.lat + b.lat) / 2) * RADIANS);
  const north = a.lat - b.lat;
  return Math.sqrt(east * east + north * north) * METRES_PER_DEGREE;
}
