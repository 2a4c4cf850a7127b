/** Longitude and latitude, or x and y. */
export type Point = readonly [number, number];

/** Points as whole numbers of some unit: the first one's two coordinates, and then the steps to each next one. */
export type Path = readonly number[];

/** The unit of a leg's shape: about a metre. */
export const SHAPE_DEGREES = 1e-5;

/** Leaves out each point that rounds to the same as the one before. */
export function pack(points: Iterable<Point>, unit: number): Path {
  const path: number[] = [];
  let [lastX, lastY] = [0, 0];
  for (const point of points) {
    const [x, y] = [Math.round(point[0] / unit), Math.round(point[1] / unit)];
    if (path.length === 0 || x !== lastX || y !== lastY) path.push(x - lastX, y - lastY);
    [lastX, lastY] = [x, y];
  }
  return path;
}

export function unpack(path: Path, unit: number): Point[] {
  const points: Point[] = [];
  for (let at = 0, x = 0, y = 0; at < path.length; at += 2) {
    x += path[at];
    y += path[at + 1];
    points.push([x * unit, y * unit]);
  }
  return points;
}
