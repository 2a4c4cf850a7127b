import Flatbush from 'flatbush';
import { sharedCopy } from '../../base/typed-arrays.js';
import { pathWeight, rememberPaths } from '../../engine/hubs.js';
import type { HubLabels, HubPaths, Labels } from '../../engine/problem.js';
import { squeezeAt, TICKS_PER_DEGREE } from '../geometry.js';
import type { Places } from './snap.js';

const NEAR = 48;

/** Paths for a search, with those that it will ask for most worked out already. Undefined if `isOver` comes first. */
export function withNearPairs(labels: HubLabels, places: Places, isOver: () => boolean): HubPaths | undefined {
  const paths = rememberPaths({ ...labels, outward: shared(labels.outward), inward: shared(labels.inward) });
  const located = places.flatMap((place, location) => (place ? [{ location, ...place.position }] : []));
  if (located.length === 0) return paths;
  const squeeze = squeezeAt(located[0].latitude * TICKS_PER_DEGREE);
  const index = new Flatbush(located.length);
  for (const { longitude, latitude } of located) index.add(longitude * squeeze, latitude);
  index.finish();
  for (const { location, longitude, latitude } of located) {
    if (isOver()) return undefined;
    for (const near of index.neighbors(longitude * squeeze, latitude, NEAR)) {
      pathWeight(paths, location, located[near].location);
    }
  }
  return paths;
}

export function shared({ start, hub, weight }: Labels): Labels {
  return { start: sharedCopy(start), hub: sharedCopy(hub), weight: sharedCopy(weight) };
}
