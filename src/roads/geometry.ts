const METRES_PER_DEGREE = (6_371_000 * Math.PI) / 180;
const RADIANS = Math.PI / 180;

/** Maps hold coordinates as whole numbers of this many to a degree, as OpenStreetMap does. */
export const TICKS_PER_DEGREE = 1e7;
export const METRES_PER_TICK = METRES_PER_DEGREE / TICKS_PER_DEGREE;

export interface Position {
  readonly longitude: number;
  readonly latitude: number;
}

/** The points of all ways, one way after another, in ticks. */
export interface Points {
  readonly x: Int32Array;
  readonly y: Int32Array;
}

export function isOnGlobe(position: Position | undefined): position is Position {
  return position !== undefined && Math.abs(position.longitude) <= 180 && Math.abs(position.latitude) <= 90;
}

export function swapped({ longitude, latitude }: Position): Position {
  return { longitude: latitude, latitude: longitude };
}

/** How much shorter a step east is than a step north, at a latitude in ticks. */
export function squeezeAt(y: number): number {
  return Math.cos((y / TICKS_PER_DEGREE) * RADIANS);
}

/** Two points of a way are close enough for the ground between them to be flat. */
export function metresBetween({ x, y }: Points, a: number, b: number): number {
  const across = Math.abs(x[b] - x[a]);
  const east = Math.min(across, 360 * TICKS_PER_DEGREE - across) * squeezeAt((y[a] + y[b]) / 2);
  const north = y[b] - y[a];
  return Math.sqrt(east * east + north * north) * METRES_PER_TICK;
}

export function metresAlong(points: Points, first: number, last: number): number {
  let metres = 0;
  for (let point = first; point < last; point++) metres += metresBetween(points, point, point + 1);
  return metres;
}

/** In degrees, anticlockwise from east. */
export function heading({ x, y }: Points, from: number, to: number): number {
  return Math.atan2(y[to] - y[from], (x[to] - x[from]) * squeezeAt(y[from])) / RADIANS;
}

/** The position that lies a share of the way from one point to another. */
export function positionBetween({ x, y }: Points, a: number, b: number, share: number): Position {
  return {
    longitude: (x[a] + share * (x[b] - x[a])) / TICKS_PER_DEGREE,
    latitude: (y[a] + share * (y[b] - y[a])) / TICKS_PER_DEGREE,
  };
}
