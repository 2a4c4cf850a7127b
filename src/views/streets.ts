import { readField } from '../engine/hubs.js';
import { TICKS_PER_DEGREE } from '../roads/geometry.js';
import { MapSource } from '../roads/map-source.js';
import type { RoadGraph } from '../roads/query/graph.js';
import type { RoadSource } from '../roads/source.js';
import { METRES, SECONDS } from '../roads/weight.js';
import { pack, type Path, type Point } from './path.js';
import type { Streets } from './types.js';

/** A road's class goes by its speed. Each is left out once a cell is wider than `widestCell` degrees. */
const CLASSES = [
  { leastKmh: 58, widestCell: Infinity },
  { leastKmh: 33, widestCell: 1.5e-3 },
  { leastKmh: 0, widestCell: 1.8e-4 },
];
const CELLS_PER_TILE = 1024;
const CELLS_PER_REPORT = 4096;
const LEAST_MARGIN_DEGREES = 0.005;

type Box = readonly [west: number, south: number, east: number, north: number];

/** Level `z` divides longitudes and latitudes into squares of 360 / 2^z degrees, counted from 180° W, 90° S. */
export interface Tile {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** Undefined unless the roads are a map of this process. */
export function streetsOfTile(roads: RoadSource | undefined, { z, x, y }: Tile): Streets | undefined {
  const side = 360 / 2 ** z;
  const [west, south] = [x * side - 180, y * side - 90];
  return streetsIn(roads, [west, south, west + side, south + side], side / CELLS_PER_TILE);
}

export function streetsAround(roads: RoadSource | undefined, points: readonly Point[]): Streets | undefined {
  if (points.length === 0) return undefined;
  const extreme = (axis: 0 | 1, pick: (a: number, b: number) => number): number =>
    points.reduce((found, point) => pick(found, point[axis]), points[0][axis]);
  const [west, south, east, north] = [
    extreme(0, Math.min),
    extreme(1, Math.min),
    extreme(0, Math.max),
    extreme(1, Math.max),
  ];
  const span = Math.max(east - west, north - south);
  const margin = Math.max(LEAST_MARGIN_DEGREES, span / 2);
  const box = [west - margin, south - margin, east + margin, north + margin] as const;
  return streetsIn(roads, box, (span + 2 * margin) / CELLS_PER_REPORT);
}

function streetsIn(roads: RoadSource | undefined, box: Box, cell: number): Streets | undefined {
  if (!(roads instanceof MapSource)) return undefined;
  const graph = roads.graph(roads.profiles[0]);
  const classes = CLASSES.map((): Path[] => []);
  const [west, south, east, north] = box.map((degrees) => degrees * TICKS_PER_DEGREE);
  for (const item of graph.index.search(west, south, east, north)) {
    const segment = graph.network.indexed[item];
    const kmh = speedOn(graph, segment);
    const rank = CLASSES.findIndex(({ leastKmh }) => kmh >= leastKmh);
    if (cell > CLASSES[rank].widestCell) continue;
    // A segment within one cell can go: those on either side of it meet there.
    const path = pack(pointsOf(graph, segment), cell);
    if (path.length > 2) classes[rank].push(path);
  }
  return { cell, classes };
}

function speedOn({ network: { edgeWeight } }: RoadGraph, segment: number): number {
  const weight = Math.min(edgeWeight[2 * segment], edgeWeight[2 * segment + 1]);
  return (3.6 * readField(weight, METRES)) / readField(weight, SECONDS) || 0;
}

function* pointsOf({ points, network }: RoadGraph, segment: number): Generator<Point> {
  for (let point = network.firstPoint[segment]; point <= network.lastPoint[segment]; point++) {
    yield [points.x[point] / TICKS_PER_DEGREE, points.y[point] / TICKS_PER_DEGREE];
  }
}
