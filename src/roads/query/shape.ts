import { metresAlong, metresBetween, positionBetween, type Position } from '../geometry.js';
import { segmentOf } from '../network.js';
import type { Path } from './path-finder.js';
import type { Ground } from './snap.js';

/** The points of the map that a path passes, between the two positions where it begins and ends. */
export function shapeOf(graph: Ground, path: Path, from: Position, to: Position): Position[] {
  const { edges, firstShare, lastShare } = path;
  const shape = [from];
  edges.forEach((edge, i) => {
    addPoints(graph, edge, i === 0 ? firstShare : 0, i === edges.length - 1 ? lastShare : 1, shape);
  });
  const last = shape[shape.length - 1];
  if (shape.length === 1 || last.longitude !== to.longitude || last.latitude !== to.latitude) shape.push(to);
  return shape;
}

/** Those after the first share, up to and with the second. */
function addPoints({ points, network }: Ground, edge: number, after: number, upTo: number, shape: Position[]): void {
  const [first, last] = [network.firstPoint[segmentOf(edge)], network.lastPoint[segmentOf(edge)]];
  const isWhole = after === 0 && upTo === 1;
  const length = isWhole ? 0 : metresAlong(points, first, last);
  const [start, end, step] = edge & 1 ? [last, first, -1] : [first, last, 1];
  for (let point = start, metres = 0; point !== end; point += step) {
    metres += isWhole ? 0 : metresBetween(points, point, point + step);
    const share = point + step === end ? 1 : metres / length;
    if (isWhole || (share > after && share <= upTo)) shape.push(positionBetween(points, point + step, point + step, 0));
  }
}
