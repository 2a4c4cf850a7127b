import type { Position } from '../../roads/geometry.js';
import { clockTime } from './clock.js';
import type { Itinerary, ItineraryRoute } from './itinerary.js';
import { rounded, stopColumns, stopRows } from './stop-table.js';

type Coordinates = [longitude: number, latitude: number];

/** A line for each route, and then a point for each stop. What has no position has no geometry, as RFC 7946 allows. */
export function itineraryGeoJson(itinerary: Itinerary): object {
  const rows = stopRows(itinerary);
  const columns = stopColumns(itinerary, rows).filter(({ title }) => title !== 'Latitude' && title !== 'Longitude');
  const stops = rows.map((row) => ({
    type: 'Feature',
    geometry: row.position ? { type: 'Point', coordinates: coordinatesOf(row.position) } : null,
    properties: Object.fromEntries(columns.map(({ title, value }) => [title, value(row)])),
  }));
  return {
    type: 'FeatureCollection',
    features: [...itinerary.routes.map((it) => routeFeature(it, itinerary)), ...stops],
  };
}

function routeFeature(
  { day, vehicle, cost, stops, path }: ItineraryRoute,
  { firstDay, distanceUnit }: Itinerary,
): object {
  const time = (seconds: number | undefined): string | undefined =>
    seconds === undefined ? undefined : clockTime(seconds, firstDay);
  return {
    type: 'Feature',
    geometry: lineOf(path),
    properties: {
      Day: day,
      Vehicle: vehicle,
      Type: 'route',
      Orders: new Set(stops.flatMap(({ order }) => order ?? [])).size,
      Start: time(stops[0].start),
      End: time(stops.findLast(({ departure }) => departure !== undefined)?.departure),
      [`Distance (${distanceUnit})`]: rounded(stops.findLast(({ kind }) => kind !== 'break')?.distance, 3),
      Cost: rounded(cost, 2),
    },
  };
}

/** It is cut where it crosses the 180th meridian, or a map would draw it round the world. */
function lineOf(path: readonly Position[]): object | null {
  if (path.length === 0) return null;
  const lines = [[coordinatesOf(path[0])]];
  for (const [east, north] of path.map(coordinatesOf)) {
    const [lastEast, lastNorth] = lines.at(-1)!.at(-1)!;
    if (east === lastEast && north === lastNorth) continue;
    if (Math.abs(east - lastEast) > 180) {
      const edge = Math.sign(lastEast) * 180;
      const crossing = lastNorth + (north - lastNorth) * ((edge - lastEast) / (east + 2 * edge - lastEast) || 0);
      lines.at(-1)!.push([edge, crossing]);
      lines.push([[-edge, crossing]]);
    }
    lines.at(-1)!.push([east, north]);
  }
  if (lines.length > 1) return { type: 'MultiLineString', coordinates: lines };
  const [line] = lines;
  return { type: 'LineString', coordinates: line.length > 1 ? line : [line[0], line[0]] };
}

function coordinatesOf({ longitude, latitude }: Position): Coordinates {
  return [longitude, latitude];
}
