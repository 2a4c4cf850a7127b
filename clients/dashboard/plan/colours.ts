import type { Point, Route, Scene } from '../contract.js';

/** Neighbours in a list differ in lightness as well as in hue. None is the red that marks trouble. */
export const PALETTES = {
  light: ['#0b63c5', '#e07b00', '#0a8754', '#b5379b', '#00a3c4', '#7a4a12', '#6b3fd4', '#8a9a00', '#ee6fa0', '#124a57'],
  dark: ['#5aa5ff', '#ffa53d', '#3ecf8e', '#e879d0', '#4fdcf7', '#c9a27a', '#a58cff', '#c8dc4a', '#ffb3cf', '#d5e8ee'],
};
const COUNT = PALETTES.light.length;
/** Comparing all pairs of more routes than this would hold up the page. */
const MOST_COMPARED = 1500;

/**
 * By vehicle, a place in the palette. Routes that lie near each other get different ones. A vehicle keeps its `earlier`
 * one unless that has become a poor choice, so that the map does not flicker from plan to plan.
 */
export function assignColours(
  scene: Scene,
  routes: readonly Route[],
  earlier: ReadonlyMap<number, number>,
): Map<number, number> {
  if (routes.length > MOST_COMPARED || scene.ground === 'none') {
    return new Map(routes.map(({ vehicle }, at) => [vehicle, at % COUNT]));
  }
  const colours = new Map<number, number>();
  const placed: { readonly centre: Point; readonly colour: number }[] = [];
  const knownFirst = routes.toSorted((a, b) => Number(earlier.has(b.vehicle)) - Number(earlier.has(a.vehicle)));
  for (const route of knownFirst) {
    const centre = centreOf(scene, route);
    const room = Array.from({ length: COUNT }, () => Infinity);
    for (const other of placed) {
      const apart = Math.hypot(other.centre[0] - centre[0], other.centre[1] - centre[1]);
      room[other.colour] = Math.min(room[other.colour], apart);
    }
    const most = Math.max(...room);
    const kept = earlier.get(route.vehicle);
    const colour = kept !== undefined && room[kept] >= most / 2 ? kept : room.indexOf(most);
    colours.set(route.vehicle, colour);
    placed.push({ centre, colour });
  }
  return colours;
}

function centreOf({ sites, tasks }: Scene, { visits }: Route): Point {
  let [x, y, count] = [0, 0, 0];
  for (const { task, site } of visits) {
    const { point } = sites[site];
    if (!point || task === undefined || tasks[task].kind === 'loading') continue;
    [x, y, count] = [x + point[0], y + point[1], count + 1];
  }
  return count === 0 ? [0, 0] : [x / count, y / count];
}
