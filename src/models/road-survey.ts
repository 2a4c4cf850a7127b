import { LARGEST_TABLE } from '../engine/index.js';
import { NONE, type Metric } from '../engine/problem.js';
import type { RoadSource, Sites, Stray } from '../roads/source.js';
import { METRES, SECONDS } from '../roads/weight.js';
import { enforceLimits } from './limits.js';
import type { ModelLimits } from './model.js';

export interface Survey {
  readonly seconds: Metric;
  readonly metres: Metric;
  readonly strays: readonly Stray[];
}

/** The roads between all sites, or undefined if `isOver` comes first. `path` is the field that lists the sites. */
export async function measureRoads(
  roads: RoadSource,
  sites: Sites,
  limits: ModelLimits,
  path: string,
  isOver: () => boolean,
): Promise<Survey | undefined> {
  const located = sites.positions.flatMap((position, location) => (position ? [location] : []));
  const cells = located.length ** 2;
  if (roads.paths && (located.length > LARGEST_TABLE || cells > limits.maxMatrixCells)) {
    const found = roads.paths(sites, isOver);
    if (found === undefined) return undefined;
    const { paths, strays } = found;
    return { seconds: { kind: 'hubs', paths, field: SECONDS }, metres: { kind: 'hubs', paths, field: METRES }, strays };
  }

  enforceLimits(limits, [{ limit: 'maxMatrixCells', path, amount: cells }]);
  const table = await roads.table(sites, located, located, isOver);
  const indexOf = new Int32Array(sites.positions.length).fill(NONE);
  located.forEach((location, row) => (indexOf[location] = row));
  const dense = (values: Float32Array): Metric => ({ kind: 'dense', indexOf, size: located.length, values });
  return table && { seconds: dense(table.seconds), metres: dense(table.metres), strays: table.strays };
}
