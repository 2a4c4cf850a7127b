import Flatbush from 'flatbush';
import type { Points } from '../geometry.js';
import type { Network } from '../network.js';

/** A Flatbush index of some segments, as its bytes. */
export function indexSegments(
  { x, y }: Points,
  { firstPoint, lastPoint }: Pick<Network, 'firstPoint' | 'lastPoint'>,
  segments: Int32Array,
): Uint8Array {
  const index = new Flatbush(segments.length, undefined, Int32Array);
  for (const segment of segments) {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let point = firstPoint[segment]; point <= lastPoint[segment]; point++) {
      west = Math.min(west, x[point]);
      south = Math.min(south, y[point]);
      east = Math.max(east, x[point]);
      north = Math.max(north, y[point]);
    }
    index.add(west, south, east, north);
  }
  index.finish();
  return new Uint8Array(index.data);
}
