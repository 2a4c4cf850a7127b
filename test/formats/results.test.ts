import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { itineraryCsv } from '../../src/formats/results/csv.js';
import { routingItinerary } from '../../src/formats/results/from-routing.js';
import { itineraryGeoJson } from '../../src/formats/results/geojson.js';
import type { Itinerary } from '../../src/formats/results/itinerary.js';
import { stream } from '../support/solve.js';
import { plan, sample, van } from './sheets/support.js';
import { read } from './support.js';

const rowsOf = (itinerary: Itinerary) =>
  parse(itineraryCsv(itinerary), { bom: true, columns: true }) as Record<string, string>[];
const featuresOf = (itinerary: Itinerary) => JSON.parse(JSON.stringify(itineraryGeoJson(itinerary))).features;

describe('a plan with a wait, a pickup and an order left out', async () => {
  // Each tenth of a degree is 14.455 km and half an hour.
  const itinerary = await plan(
    `ID,Name,Lat,Lon,Weight (kg),Service (min),Window,Pickup lat,Pickup lon,Pickup window
007,Café,0,-0.1,4,10,9:00-9:00,,,
b,,0,-0.1,2.5,5,,0,-0.2,10:00-11:00
heavy,,0,-0.3,99,,,,,`,
    van('Capacity (kg),Shift,Cost per km,Cost per hour', '10,8:00-17:00,1,60'),
  );
  const reason =
    'orders, row 4: no vehicle could do it, even alone: on 1 vehicle, the weight on board would be 99 kg, where 10 kg is allowed';

  test('is a row of CSV for each stop', () => {
    expect(itineraryCsv(itinerary).split('\r\n')).toEqual([
      '\uFEFFVehicle,Stop,Type,Order,Status,Arrival,Start,Departure,Latitude,Longitude,Distance (km),On board: weight (kg),Name,Reason',
      'van,0,start,,planned,08:30:00,08:30:00,08:30:00,0,0,0,4,,',
      'van,1,delivery,007,planned,09:00:00,09:00:00,09:10:00,0,-0.1,14.455,0,Café,',
      'van,2,pickup,b,planned,09:40:00,10:00:00,10:00:00,0,-0.2,28.911,2.5,,',
      'van,3,delivery,b,planned,10:30:00,10:30:00,10:35:00,0,-0.1,43.366,0,,',
      'van,4,end,,planned,11:05:00,11:05:00,11:05:00,0,0,57.821,0,,',
      `,,delivery,heavy,left out,,,,0,-0.3,,,,"${reason}"`,
      '',
    ]);
  });

  test('is a line of GeoJSON for the route, and a point for each stop', () => {
    const [route, ...stops] = featuresOf(itinerary);
    expect(route).toEqual({
      type: 'Feature',
      geometry: { type: 'LineString', coordinates: [0, -0.1, -0.2, -0.1, 0].map((longitude) => [longitude, 0]) },
      // 57.82 km at 1, and 155 minutes at 1.
      properties: {
        Vehicle: 'van',
        Type: 'route',
        Orders: 2,
        Start: '08:30:00',
        End: '11:05:00',
        'Distance (km)': 57.821,
        Cost: 212.82,
      },
    });
    expect(stops).toHaveLength(6);
    expect(stops[2]).toMatchObject({
      geometry: { type: 'Point', coordinates: [-0.2, 0] },
      properties: {
        Stop: 2,
        Type: 'pickup',
        Order: 'b',
        Arrival: '09:40:00',
        Start: '10:00:00',
        'On board: weight (kg)': 2.5,
      },
    });
    expect(stops[5].properties).toEqual({ Type: 'delivery', Order: 'heavy', Status: 'left out', Reason: reason });
  });
});

test.each(['=1+1', '+44 20', '-5', '@home'])(
  "the user's %s stays text, and our negative numbers stay numbers",
  async (text) => {
    const itinerary = await plan(`ID,Lat,Lon,Notes\n${text},-1.5,-2,${text}`, `ID,Lat,Lon\n${text},-1.5,-2.1`);
    expect(rowsOf(itinerary)[1]).toMatchObject({
      Vehicle: `'${text}`,
      Order: `'${text}`,
      Notes: `'${text}`,
      Latitude: '-1.5',
      Longitude: '-2',
    });
    expect(featuresOf(itinerary)[2].properties).toMatchObject({ Vehicle: text, Order: text, Notes: text });
  },
);

test.each([
  [' =1', "' =1"],
  ['＝1', "'＝1"],
  ['a;=1', "a;'=1"],
  ['a\n@b', "a\n'@b"],
  ['A-1, "x" = y', 'A-1, "x" = y'],
])('writes %j as %j', (order, written) => {
  const leftOut = [{ kind: 'delivery', order, reasons: [] }] as const;
  expect(rowsOf({ measures: [], routes: [], leftOut })[0].Order).toBe(written);
});

test('cuts a line where it crosses the 180th meridian', async () => {
  const [{ geometry }] = featuresOf(await plan('ID,Lat,Lon\na,2,-179.5', 'ID,Lat,Lon,Returns\nvan,1,179.5,no'));
  expect(geometry.type).toBe('MultiLineString');
  expect(geometry.coordinates.map((line: number[][]) => line.join(' '))).toEqual([
    '179.5,1 180,1.5',
    '-180,1.5 -179.5,2',
  ]);
});

test('tells the plan of a request that has no clock and no place on the globe', async () => {
  const request = read(sample('tiny.json'));
  const itinerary = routingItinerary(request.model!, (await stream(request)).at(-1)!.response);
  const rows = rowsOf(itinerary);
  expect(rows.map(({ Task }) => Task).sort()).toEqual(['', '', 'drop-bread', 'drop-milk']);
  expect(rows[0]).toMatchObject({ Location: 'depot', Start: '', Latitude: '', 'On board: crates': '9' });
  expect(rows[3]['Distance (km)']).toBe('12');
  expect(featuresOf(itinerary).map(({ geometry }: { geometry: unknown }) => geometry)).toEqual(Array(5).fill(null));
});
