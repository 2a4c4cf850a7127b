import { expect, test } from 'vitest';
import { clockTime } from '../../../src/formats/results/clock.js';
import { LEG, plan, read, SPEED, van } from './support.js';

const timetable = ({ routes, firstDay }: Awaited<ReturnType<typeof plan>>) =>
  routes.map(({ stops }) =>
    stops.map(({ kind, order = '', start }) => `${clockTime(start!, firstDay)} ${kind} ${order}`.trim()),
  );
const reasons = ({ leftOut }: Awaited<ReturnType<typeof plan>>) => leftOut.flatMap((stop) => stop.reasons);

test('times and prices a day as worked out by hand', async () => {
  const result = await plan(
    'ID,Lat,Lon,Load,Service (min),Window\nfar,0,0.2,3,15,10:30-11:00\nnear,0,0.1,4,10,9:00-9:00',
    van('Capacity,Shift,Fixed cost,Cost per km,Cost per hour', '7,8:00-17:00,€50,2,60'),
  );
  expect(timetable(result)).toEqual([
    ['08:30:00 start', '09:00:00 delivery near', '10:30:00 delivery far', '11:45:00 end'],
  ]);
  expect(result.routes[0].stops.map(({ loads }) => loads[0])).toEqual([7, 3, 0, 0]);
  expect(result.routes[0].cost).toBeCloseTo(50 + 2 * 4 * LEG + 195, 2);
});

test('splits orders that do not fit together, by any one measure', async () => {
  const vehiclesFor = async (capacities: string) => {
    const { routes } = await plan(
      'ID,Lat,Lon,Weight (kg),Pallets\na,0,0.1,600,1\nb,0,0.1,400,2',
      van('Count,Capacity (t),Capacity (pallets)', `2,${capacities}`),
    );
    return routes.length;
  };
  expect([await vehiclesFor('1,3'), await vehiclesFor('0.99,3'), await vehiclesFor('1,2')]).toEqual([1, 2, 2]);
});

test('takes the later of two windows when the shift begins too late for the first', async () => {
  const result = await plan('ID,Lat,Lon,Window\na,0,0.1,8:00-8:15; 14:00-15:00', van('Shift', '8:00-17:00'));
  expect(timetable(result)).toEqual([['13:30:00 start', '14:00:00 delivery a', '14:30:00 end']]);
});

test('serves each order from the nearer depot', async () => {
  const { routes } = await plan('ID,Lat,Lon\na,0,0.1\nb,0,0.8', 'ID,Depot lat,Depot lon\nwest,0,0\neast,0,1');
  expect(routes.map(({ vehicle, stops }) => [vehicle, stops[1].order, stops[2].distance])).toEqual([
    ['west', 'a', expect.closeTo(2 * LEG, 3)],
    ['east', 'b', expect.closeTo(4 * LEG, 3)],
  ]);
});

test('sends the vehicle that is fast enough, though it costs more', async () => {
  const result = await plan(
    'ID,Lat,Lon,To\na,0,0.1,8:20',
    `ID,Lat,Lon,Start,Speed (km/h),Cost per km\nslow,0,0,8:00,${SPEED},1\nfast,0,0,8:00,${2 * SPEED},3`,
  );
  expect(result.routes[0].vehicle).toBe('fast');
  expect(timetable(result)).toEqual([['08:00:00 start', '08:15:00 delivery a', '08:30:00 end']]);
});

// The round trip is 28.911 km and, with its service, an hour and a half.
test.each([
  ['Fixed cost,Cost per km', '10,1', '0,1.4', 10 + 28.911],
  ['Fixed cost,Cost per km', '0,1.3', '10,1', 1.3 * 28.911],
  ['Cost per km,Cost per hour', '0,19', '1,0', 1.5 * 19],
  ['Cost per km,Cost per hour', '1,0', '0,20', 28.911],
  ['Cost per minute,Fixed cost', '1,0', '0.5,46', 90],
])('under %s prefers %s to %s', async (header, cheap, dear, cost) => {
  const { routes } = await plan(
    'ID,Lat,Lon,Service (min)\na,0,0.1,30',
    `${van(header, dear)}\ncheap,0,0,${SPEED},${cheap}`,
  );
  expect(routes).toMatchObject([{ vehicle: 'cheap', cost: expect.closeTo(cost, 2) }]);
});

test('works in miles if the fleet does', async () => {
  const { routes, distanceUnit } = await plan(
    'ID,Lat,Lon\na,0,0.1',
    'ID,Lat,Lon,Speed (mph),Cost per mile\nvan,0,0,30,2',
  );
  const [miles, end] = [(2 * LEG) / 1.609344, routes[0].stops[2]];
  expect(distanceUnit).toBe('mi');
  expect(end.distance).toBeCloseTo(miles, 3);
  expect(end.arrival).toBeCloseTo((miles / 30) * 3600, 1);
  expect(routes[0].cost).toBeCloseTo(2 * miles, 3);
});

test('runs a shift past midnight, with dates or without', async () => {
  const orders = 'ID,Lat,Lon,Window\na,0,0.1,1:00-2:00';
  expect(timetable(await plan(orders, van('Shift', '10:00 PM-6:00 AM')))).toEqual([
    ['00:30:00+1 start', '01:00:00+1 delivery a', '01:30:00+1 end'],
  ]);
  expect(timetable(await plan(orders, van('Date,Shift', '31/12/2026,22:00-6:00')))[0][1]).toBe(
    '2027-01-01 01:00:00 delivery a',
  );
});

test('picks up in its own window and time, and ends elsewhere', async () => {
  const result = await plan(
    'ID,Lat,Lon,Pickup lat,Pickup lon,Pickup service (min),Pickup from\na,0,0.1,0,0.2,20,10:00',
    van('End lat,End lon', '0,-0.1'),
  );
  expect(timetable(result)).toEqual([['09:00:00 start', '10:00:00 pickup a', '10:50:00 delivery a', '11:50:00 end']]);
});

test('reloads where the pickup is the depot', async () => {
  const rows = ['a', 'b', 'c'].map((id) => `${id},0,0.1,1,0,0`);
  const { routes } = await plan(['ID,Lat,Lon,Load,Pickup lat,Pickup lon', ...rows].join('\n'), van('Capacity', '1'));
  expect(routes[0].stops.at(-1)!.distance).toBeCloseTo(6 * LEG, 3);
});

test('holds an open route to the end of its shift', async () => {
  const result = await plan('ID,Lat,Lon,Service (min)\na,0,0.1,20\nb,0,0.2,20', van('Shift,Returns', '8:00-9:25,no'));
  expect(result.routes[0].stops.map(({ kind }) => kind)).toEqual(['start', 'delivery']);
  expect(reasons(result)).toEqual([expect.stringContaining('the end of the shift would be missed by 15 min')]);
});

test('gives an order to a vehicle with all its skills, however dear', async () => {
  const { routes } = await plan(
    'ID,Lat,Lon,Skills\na,0,0.1,Crane; ＣＯＬＤ',
    'ID,Count,Lat,Lon,Skills,Fixed cost\ncheap,2,0,0,cold,1\ndear,2,0,0,"cold, crane",5000000',
  );
  expect(routes.map(({ vehicle }) => vehicle)).toEqual(['dear-1']);
});

test.each([
  ['Weight (kg)', '900', 'Capacity (t)', '0.5', 'the weight on board would be 900 kg, where 500 kg is allowed'],
  ['To', '8:20', 'Shift start', '8:00', 'a window or the end of the shift would be missed by 10 min or more'],
  ['Skills', 'crane', 'Skills', 'cold', 'a skill is lacking: it needs "crane"'],
  ['Name', 'x', 'Max hours', '0.5', 'the time on the route would be 60 min, where 30 min is allowed'],
  ['Name', 'x', 'Max km', '20', 'the distance would be 28.9107 km, where 20 km is allowed'],
])('says by its row why an order with %s is left out', async (header, cell, limit, value, cause) => {
  const result = await plan(`Friday\n\nID,Lat,Lon,${header}\na,0,0.1,${cell}`, van(limit, value));
  expect(reasons(result)).toEqual([`orders, row 4: no vehicle could do it, even alone: on 1 vehicle, ${cause}`]);
});

test("words the model's warnings by rows and columns", async () => {
  const { response } = await plan(
    'ID,Lat,Lon\na,50,10.1\nb,50,10.2\nc,10.1,50\nd,50,10.3',
    'ID,Count,Lat,Lon,End lat,End lon,Shift\nvan,1,50,10,,,\nslow,2,50,10,50.5,10,8:00-8:10',
  );
  expect(response.warnings.toSorted()).toEqual([
    expect.stringMatching(/^fleet, row 3: the shift is too short/),
    expect.stringMatching(/^orders, row 4, column B "Lat": the place lies \d+ km .* may be swapped$/),
    'there is no road map, so legs are estimated as the straight line × 1.3, driven at 30 km/h',
  ]);
});

test('warns of a skill that no vehicle has, and of a vehicle that travels free', async () => {
  const { warnings } = await read(
    'ID,Lat,Lon,Skills\na,0,0,chiled',
    'ID,Lat,Lon,Skills,Cost per km\nvan,0,0,chilled,0',
  );
  expect(warnings).toEqual([
    'orders, row 2, column D "Skills": needs "chiled", which no vehicle has; did you mean "chilled"?',
    'fleet, row 2: has no cost for distance or time, so nothing keeps its routes short',
  ]);
});

test('takes any text for an id', async () => {
  const ids = ['__proto__', 'a', 'a (pickup)', '007', 'Shift-end:van'];
  const rows = ids.map((id) => `${id},0,0.1,0,0.2`);
  const { routes } = await plan(['ID,Lat,Lon,Pickup lat,Pickup lon', ...rows].join('\n'), van('Count', '1'));
  const delivered = routes[0].stops.filter(({ kind }) => kind === 'delivery').map(({ order }) => order);
  expect(new Set(delivered)).toEqual(new Set(ids));
});
