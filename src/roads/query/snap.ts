import type Flatbush from 'flatbush';
import {
  METRES_PER_TICK,
  metresAlong,
  metresBetween,
  positionBetween,
  squeezeAt,
  TICKS_PER_DEGREE,
  type Points,
  type Position,
} from '../geometry.js';
import { segmentOf, type Network } from '../network.js';
import type { Anchor } from './graph.js';

const FIRST_RADIUS_METRES = 40;
const WIDER = 4;
/** A 32-bit float holds a position to about this, so one that is as near to a junction is taken to be at it. */
const AT_JUNCTION_METRES = 0.5;
/** A motorway or tunnel counts as this much further away, unless the position is right on it. */
const SHUNNED_METRES = { extra: 100, unlessWithin: 5 };

/** Two roads whose distances differ by less than this are equally near. */
const TIE_METRES = 1e-6;

/** Roads as they lie. */
export interface Ground {
  readonly points: Points;
  readonly network: Omit<Network, 'hierarchy'>;
  readonly index: Flatbush;
}

/** Where a position meets the roads. */
export interface Snap {
  readonly position: Position;
  /** How far the road is from the position that was given. */
  readonly metres: number;
  /** One for each direction of the road; at a junction, of each road there. */
  readonly anchors: readonly Anchor[];
}

export type Places = readonly (Snap | undefined)[];

/** The foot of the perpendicular on a segment: a share of the way from one of its points to the next. */
export interface Foot {
  readonly segment: number;
  readonly point: number;
  readonly share: number;
  readonly metres: number;
}

/** The nearest place along a road of the main part, if there is one within `mostMetres`. */
export function snap(graph: Ground, position: Position, mostMetres: number): Snap | undefined {
  const foot = nearestFoot(graph, position, mostMetres, (segment) => segment);
  return foot && snapAt(graph, foot);
}

/** Of segments that are equally near, it is on the one of lowest rank. */
export function nearestFoot(
  graph: Ground,
  position: Position,
  mostMetres: number,
  rankOf: (segment: number) => number,
): Foot | undefined {
  const [x, y] = [position.longitude * TICKS_PER_DEGREE, position.latitude * TICKS_PER_DEGREE];
  for (let radius = Math.min(FIRST_RADIUS_METRES, mostMetres); ; radius = Math.min(WIDER * radius, mostMetres)) {
    let best: Foot | undefined;
    let least = Infinity;
    for (const segment of segmentsAround(graph, x, y, radius)) {
      const foot = footOn(graph, segment, position);
      const isShunned = graph.network.isShunned[segment] === 1 && foot.metres > SHUNNED_METRES.unlessWithin;
      const felt = foot.metres + (isShunned ? SHUNNED_METRES.extra : 0);
      if (foot.metres > radius || felt > least + TIE_METRES) continue;
      if (best && felt > least - TIE_METRES && rankOf(segment) >= rankOf(best.segment)) continue;
      best = foot;
      least = felt;
    }
    if (least <= radius || radius === mostMetres) return best;
  }
}

function segmentsAround({ index, network }: Ground, x: number, y: number, metres: number): number[] {
  const north = metres / METRES_PER_TICK;
  const east = north / squeezeAt(y);
  return index.search(x - east, y - north, x + east, y + north).map((item) => network.indexed[item]);
}

export function footOn({ points, network }: Ground, segment: number, position: Position): Foot {
  const [x, y] = [position.longitude * TICKS_PER_DEGREE, position.latitude * TICKS_PER_DEGREE];
  const squeeze = squeezeAt(y);
  let [least, bestPoint, bestShare] = [Infinity, 0, 0];
  for (let point = network.firstPoint[segment]; point < network.lastPoint[segment]; point++) {
    const east = (x - points.x[point]) * squeeze;
    const north = y - points.y[point];
    const stepEast = (points.x[point + 1] - points.x[point]) * squeeze;
    const stepNorth = points.y[point + 1] - points.y[point];
    const along = (east * stepEast + north * stepNorth) / (stepEast ** 2 + stepNorth ** 2 || 1);
    const share = Math.min(1, Math.max(0, along));
    const squared = (east - share * stepEast) ** 2 + (north - share * stepNorth) ** 2;
    if (squared >= least) continue;
    least = squared;
    bestPoint = point;
    bestShare = share;
  }
  return { segment, point: bestPoint, share: bestShare, metres: Math.sqrt(least) * METRES_PER_TICK };
}

function snapAt(graph: Ground, { segment, point, share, metres }: Foot): Snap {
  const { points, network } = graph;
  const [first, last] = [network.firstPoint[segment], network.lastPoint[segment]];
  const before = metresAlong(points, first, point) + share * metresBetween(points, point, point + 1);
  const length = metresAlong(points, first, last);
  if (Math.min(before, length - before) > AT_JUNCTION_METRES) {
    const position = positionBetween(points, point, point + 1, share);
    return { position, metres, anchors: anchorsOn(graph, segment, before / length) };
  }
  const end = 2 * before < length ? first : last;
  const anchors = edgesLeaving(graph, end).flatMap((edge) => anchorsOn(graph, segmentOf(edge), edge & 1));
  return { position: positionBetween(points, end, end, 0), metres, anchors };
}

/** For each end of a segment that is at a point of the map: the edge that leaves from there, open or not. */
export function edgesLeaving(graph: Ground, point: number): number[] {
  const { points, network } = graph;
  return segmentsAround(graph, points.x[point], points.y[point], 0).flatMap((segment) => [
    ...(isSame(points, point, network.firstPoint[segment]) ? [2 * segment] : []),
    ...(isSame(points, point, network.lastPoint[segment]) ? [2 * segment + 1] : []),
  ]);
}

function anchorsOn({ network }: Ground, segment: number, share: number): Anchor[] {
  const both = [
    { edge: 2 * segment, share },
    { edge: 2 * segment + 1, share: 1 - share },
  ];
  return both.filter(({ edge }) => network.edgeWeight[edge] < Infinity);
}

function isSame({ x, y }: Points, a: number, b: number): boolean {
  return x[a] === x[b] && y[a] === y[b];
}
