import { Random } from '../../dist/engine/random.js';
import { positionBetween, type Position } from '../../dist/roads/geometry.js';
import { viewMap } from '../../dist/roads/prepared/format.js';
import { between } from '../models/city.js';

/** About 25 m. */
const SETBACK_DEGREES = 0.00025;

/** Positions beside roads of the map's first profile, each stretch between junctions being as likely as any other. */
export function addresses(map: SharedArrayBuffer, count: number, seed: number): Position[] {
  const random = new Random(seed);
  const { points, networks } = viewMap(map);
  const { indexed, firstPoint, lastPoint } = networks[0];
  const aside = (degrees: number): number => degrees + between(random, -SETBACK_DEGREES, SETBACK_DEGREES);
  return Array.from({ length: count }, () => {
    const segment = indexed[random.below(indexed.length)];
    const point = firstPoint[segment] + random.below(lastPoint[segment] - firstPoint[segment]);
    const { longitude, latitude } = positionBetween(points, point, point + 1, random.next());
    return { longitude: aside(longitude), latitude: aside(latitude) };
  });
}
