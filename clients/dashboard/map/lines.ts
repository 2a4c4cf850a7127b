import { CRS, latLng } from 'leaflet';
import type { Point, Scene } from '../contract.js';
import type { Viewport } from './canvas-layer.js';

/** Points at zoom 0, as x and y in turn. */
export type Line = Float64Array;

export function crsOf({ ground }: Pick<Scene, 'ground'>): CRS {
  return ground === 'globe' ? CRS.EPSG3857 : CRS.Simple;
}

export function project(crs: CRS, points: readonly Point[]): Line {
  const line = new Float64Array(2 * points.length);
  points.forEach(([x, y], at) => ({ x: line[2 * at], y: line[2 * at + 1] } = crs.latLngToPoint(latLng(y, x), 0)));
  return line;
}

/** Adds to the context's path those parts of a line that may be in sight, leaving out steps of under a pixel. */
export function trace(context: CanvasPath, line: Line, { scale, left, top, width, height }: Viewport): void {
  let [lastX, lastY] = [line[0] * scale - left, line[1] * scale - top];
  let isDown = false;
  for (let at = 2; at < line.length; at += 2) {
    const [x, y] = [line[at] * scale - left, line[at + 1] * scale - top];
    if (at + 2 < line.length && Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
    const isOutside =
      Math.max(x, lastX) < 0 || Math.max(y, lastY) < 0 || Math.min(x, lastX) > width || Math.min(y, lastY) > height;
    if (!isOutside && !isDown) context.moveTo(lastX, lastY);
    if (!isOutside) context.lineTo(x, y);
    [lastX, lastY, isDown] = [x, y, !isOutside];
  }
}

export function distanceToLine(line: Line, x: number, y: number): number {
  let least = Infinity;
  for (let at = 2; at < line.length; at += 2) {
    const [fromX, fromY] = [line[at - 2], line[at - 1]];
    const [alongX, alongY] = [line[at] - fromX, line[at + 1] - fromY];
    const share = Math.max(
      0,
      Math.min(1, ((x - fromX) * alongX + (y - fromY) * alongY) / (alongX ** 2 + alongY ** 2) || 0),
    );
    least = Math.min(least, (fromX + share * alongX - x) ** 2 + (fromY + share * alongY - y) ** 2);
  }
  return Math.sqrt(least);
}
