import type { Model, SolutionResponse } from '../../dist/index.js';
import { positionBetween, squeezeAt, TICKS_PER_DEGREE, type Position } from '../../dist/roads/geometry.js';
import { viewMap } from '../../dist/roads/prepared/format.js';

const WIDTH = 1400;
/** Hues this far apart never repeat. */
const GOLDEN_ANGLE = 137.5;

/** An SVG of a plan's `routeSegments` and stops, over the map's roads. */
export function drawPlan(map: SharedArrayBuffer, { locations }: Model, { routes }: SolutionResponse): string {
  const stops = locations.flatMap(({ geocode }) => geocode ?? []);
  const [[west, east], [south, north]] = (['longitude', 'latitude'] as const).map((axis) => {
    const sorted = Float64Array.from(stops, (stop) => stop[axis]).sort();
    return [sorted[0], sorted[sorted.length - 1]];
  });
  const scaleX = WIDTH / (east - west);
  const scaleY = scaleX / squeezeAt(south * TICKS_PER_DEGREE);
  const at = ({ longitude, latitude }: Position): string =>
    `${((longitude - west) * scaleX).toFixed(1)} ${((north - latitude) * scaleY).toFixed(1)}`;
  const path = (lines: readonly (readonly Position[])[], colour: string, width: number): string =>
    `<path stroke="${colour}" stroke-width="${width}" d="${lines.map((line) => `M${line.map(at).join('L')}`).join('')}"/>`;

  const { points, networks } = viewMap(map);
  const { indexed, firstPoint, lastPoint } = networks[0];
  const streets = Array.from(indexed, (segment) =>
    Array.from({ length: lastPoint[segment] - firstPoint[segment] + 1 }, (_, i) =>
      positionBetween(points, firstPoint[segment] + i, firstPoint[segment] + i, 0),
    ),
  );
  const height = Math.ceil((north - south) * scaleY);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" fill="none" stroke-linecap="round">`,
    '<rect width="100%" height="100%" fill="white"/>',
    path(streets, '#ccc', 1),
    ...routes.map(({ interStops }, i) =>
      path(
        interStops.map(({ routeSegments }) => routeSegments),
        `hsl(${Math.round(i * GOLDEN_ANGLE) % 360}, 80%, 42%)`,
        2,
      ),
    ),
    path(
      stops.map((stop) => [stop, stop]),
      'black',
      4,
    ),
    '</svg>\n',
  ].join('\n');
}
