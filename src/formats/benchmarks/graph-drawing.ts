import { Random } from '../../engine/random.js';
import { Frontier } from '../../roads/frontier.js';

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  /** Above 0. */
  readonly length: number;
}

/** Each vertex is held at its distance from its neighbours, and from this many others. */
const PIVOTS = 60;
const SWEEPS = 40;

/** By vertex: the length of the shortest path from one of them. */
export function distancesFrom(source: number, vertices: number, edges: readonly GraphEdge[]): Float64Array {
  const touching = Array.from({ length: vertices }, (): GraphEdge[] => []);
  for (const edge of edges) for (const end of [edge.from, edge.to]) touching[end].push(edge);
  const frontier = new Frontier(vertices);
  for (frontier.lower(source, 0); frontier.least < Infinity;) {
    const vertex = frontier.settle();
    for (const { from, to, length } of touching[vertex]) {
      const [other, sum] = [from + to - vertex, frontier.weight[vertex] + length];
      if (sum < frontier.weight[other]) frontier.lower(other, sum);
    }
  }
  return frontier.weight;
}

/**
 * Points for a graph that has none, about as far apart as their paths are long, by stochastic gradient descent on the
 * stress (Zheng, Pawar and Goodman, 2019). Vertex 0 is at the origin, and no coordinate is beyond ±1.
 */
export function drawGraph(vertices: number, edges: readonly GraphEdge[]): { x: Float64Array; y: Float64Array } {
  const random = new Random(1);
  const pivots = new Set(Array.from({ length: PIVOTS }, (_, i) => Math.floor((i * vertices) / PIVOTS)));
  const spans = [...pivots].flatMap((from) =>
    Array.from(distancesFrom(from, vertices, edges), (length, to) => ({ from, to, length })),
  );
  const springs = [...edges, ...spans].filter(({ from, to, length }) => from !== to && length < Infinity);
  const longest = springs.reduce((most, { length }) => Math.max(most, length), 1);
  const shortest = springs.reduce((least, { length }) => Math.min(least, length), longest);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: vertices }, () => longest * random.next()));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const reach = longest * (shortest / longest / 3) ** (sweep / (SWEEPS - 1));
    for (let left = springs.length; left > 0; left--) {
      const { from, to, length } = springs[random.below(springs.length)];
      const [east, north] = [x[to] - x[from], y[to] - y[from]];
      const pull = (Math.min(1, (reach / length) ** 2) * (1 - length / (Math.hypot(east, north) || length))) / 2;
      x[from] += pull * east;
      y[from] += pull * north;
      x[to] -= pull * east;
      y[to] -= pull * north;
    }
  }
  const extent = x.reduce((most, _, i) => Math.max(most, Math.abs(x[i] - x[0]), Math.abs(y[i] - y[0])), 1);
  return { x: x.map((value) => (value - x[0]) / extent), y: y.map((value) => (value - y[0]) / extent) };
}
