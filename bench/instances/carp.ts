// Reads arc routing instances and checks plans for them. It shares no code with Dray's own reader.
import { readText } from './files.js';

export interface ArcRoute {
  readonly stops: readonly { readonly collectionId?: string; readonly offloadSiteId?: string }[];
}

export class ArcInstance {
  /** The edges that have a demand, by the id that Dray gives them. */
  readonly required: ReadonlyMap<string, readonly number[]>;
  private readonly capacity: number;
  private readonly distances: number[][];

  constructor(path: string) {
    const [vertices, count, ...rest] = readText(path).text.trim().split(/\s+/).map(Number);
    const edges = Array.from({ length: count }, (_, edge) => rest.slice(4 * edge, 4 * edge + 4));
    this.required = new Map(edges.flatMap((edge, i) => (edge[3] > 0 ? [[`edge-${i}`, edge]] : [])));
    this.capacity = rest[4 * count + 1];
    const table = Array.from({ length: vertices }, (_, a) =>
      Array.from({ length: vertices }, (_, b) => (a === b ? 0 : Infinity)),
    );
    for (const [a, b, cost] of edges) table[a][b] = table[b][a] = Math.min(table[a][b], cost);
    table.forEach((_, via) => {
      for (const row of table) row.forEach((direct, to) => (row[to] = Math.min(direct, row[via] + table[via][to])));
    });
    this.distances = table;
  }

  /** The plan's cost with every edge served in its best direction, or else what is wrong with it. */
  check(routes: readonly ArcRoute[]): number | string {
    const left = new Set(this.required.keys());
    let total = 0;
    for (const { stops } of routes) {
      let ways = [{ at: 0, cost: 0 }];
      let load = 0;
      const reach = (vertex: number): number =>
        Math.min(...ways.map(({ at, cost }) => cost + this.distances[at][vertex]));
      for (const { collectionId } of stops) {
        if (collectionId === undefined) {
          [ways, load] = [[{ at: 0, cost: reach(0) }], 0];
          continue;
        }
        if (!left.delete(collectionId)) return `${collectionId} is served twice, or has no demand`;
        const [a, b, cost, demand] = this.required.get(collectionId)!;
        if ((load += demand) > this.capacity) return `${collectionId} overloads its vehicle`;
        ways = [
          { at: b, cost: reach(a) + cost },
          { at: a, cost: reach(b) + cost },
        ];
      }
      total += reach(0);
    }
    return left.size > 0 ? `${[...left][0]} is not served` : total;
  }
}
