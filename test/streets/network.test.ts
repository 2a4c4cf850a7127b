import { expect, test } from 'vitest';
import { mapRoads, sourceOf } from '../../src/roads/settings.js';
import { at, bin, findings, idsOf, oneStreet, oneStreetRoads, sketchRoads, solve, valuesOf } from './support.js';

/** The vehicle and its site are at `home`. A street of a sketch takes 10 s for 100 m. */
function round(collections: object[], home = at(0), configuration = {}) {
  const model = oneStreet(configuration, { startLocation: home, endLocation: home, capacity: 100 });
  return { ...model, collections, offloadSites: [{ id: 'S', location: home }] };
}
const match = (roads: any, ...collections: object[]) =>
  solve({ model: round(collections), solveType: 'NetworkMatchings' }, { roads });
const totals = ({ routes: [{ stops }] }: any) => [valuesOf(stops, 'distance').at(-1), valuesOf(stops, 'time').at(-1)];

test('a segment runs from junction to junction, however the ways are cut and drawn', async () => {
  const roads = await sketchRoads('A B C D E\n      F', ['AB', { CB: { name: 'Middle' } }, 'CDE DF']);
  const { matchings, segments } = await match(
    roads,
    bin('a', 50, 9),
    bin('b', 300, 9),
    bin('c', 550, 9),
    bin('d', 700, 9),
  );
  expect(matchings.map(({ segmentId }: any) => segmentId)).toEqual([0, 0, 0, 3]);
  expect(segments).toMatchObject([
    { name: 'Middle', weight: expect.closeTo(0.6), duration: expect.closeTo(1) },
    { name: '' },
  ]);
  expect(segments[0].geometry.map(({ longitude }: any) => Math.round(longitude / at(100).longitude))).toEqual([
    0, 2, 4, 6,
  ]);
});

test('a ring is one segment', async () => {
  const roads = await sketchRoads('A B\nD C', [{ ABC: { oneway: 'yes' }, CDA: { oneway: 'yes' } }]);
  const final = await solve({ model: round([bin('late', 100, -109), bin('early', 100, 9)]) }, { roads });
  expect([final.segments.length, idsOf(final.routes[0]), totals(final)[0]]).toEqual([1, ['early', 'late', 'S'], 0.6]);
});

test('a tie goes to the lower id, unless the collection names its segment', async () => {
  const roads = await sketchRoads('A B C\n  D', ['BC AB BD']);
  const { matchings } = await match(roads, bin('corner', 200, 20), bin('named', 200, 20, { segmentId: 2 }));
  expect(matchings.map(({ segmentId }: any) => segmentId)).toEqual([0, 2]);
});

test('a road that cannot be reached takes no collections', async () => {
  const { matchings } = await match(await sketchRoads('A B C\n\nD E', ['ABC DE']), bin('a', 100, -190));
  expect(matchings[0].collectionPoint.latitude).toBe(0);
});

test.each([
  [
    'joins the busier kerb',
    [bin('s1', 300, -9), bin('s2', 700, -9), bin('n', 100, 9)],
    [true, ['n']],
    [false, ['s2', 'mid', 's1']],
  ],
  ['goes forward on a tie', [bin('s', 300, -9), bin('n', 700, 9)], [true, ['mid', 'n']], [false, ['s']]],
])('a collection on the centreline %s', async (_, others, ...expected) => {
  const { passes, routes } = await solve(
    { model: round([bin('mid', 500, 0.5), ...others]) },
    { roads: await oneStreetRoads() },
  );
  const served = passes.map((it: any) => [
    it.isForward,
    idsOf({ stops: routes[0].stops.slice(it.firstStopId, it.lastStopId + 1) }),
  ]);
  expect(served).toEqual(expected);
});

test('collections with no side take either direction, and those at one spot keep their order', async () => {
  const model = round([bin('x', 200, 0), bin('y', 700, 0), bin('z', 700, 0)], at(1000));
  model.offloadSites[0].location = model.vehicles[0].endLocation = at(0);
  const final = await solve({ model }, { roads: await oneStreetRoads() });
  expect([idsOf(final.routes[0]), totals(final)]).toEqual([
    ['y', 'z', 'x', 'S'],
    [1, 4],
  ]);
});

test('a one-way street is served on both kerbs at once, the legal way', async () => {
  const roads = await sketchRoads('A B\nD C', [{ AB: { oneway: '-1' } }, 'BCDA']);
  const final = await solve({ model: round([bin('west', 50, 9), bin('east', 150, -9)]) }, { roads });
  expect([idsOf(final.routes[0]), totals(final)[0], final.passes.length]).toEqual([['east', 'west', 'S'], 0.6, 1]);
});

test('a vehicle turns round at a junction, unless that is banned', async () => {
  const drive = async (bans: string[]) =>
    totals(
      await solve(
        { model: round([bin('a', 100, 9)]) },
        { roads: await sketchRoads('A B  C\n  D', ['AB BC BD'], { bans }) },
      ),
    );
  expect(await drive([])).toEqual([0.4, Number((1 + 70 / 60).toFixed(2))]);
  expect(await drive(['no_u_turn AB B AB'])).toEqual([0.6, 2.5]);
});

test('a ban by way of a street holds across a stop on that street', async () => {
  const roads = await sketchRoads(
    'A B E\nD C F',
    [{ AB: { oneway: 'yes' }, BC: {}, CD: { oneway: 'yes' } }, 'BEFC DA'],
    { bans: ['no_u_turn AB BC CD'] },
  );
  const final = await solve({ model: round([bin('a', 209, -50)]) }, { roads });
  expect(totals(final)[0]).toBeGreaterThan(0.6);
});

test('a leg is the cheapest path, not the quickest', async () => {
  const roads = await sketchRoads('A    B E\nC    D', [{ AB: { maxspeed: '12' }, ACDB: { maxspeed: '96' } }, 'BE']);
  const length = async (timeCostCoef: number) => {
    const model = round([bin('a', 600, 9)], at(0), { timeCostCoef });
    model.offloadSites[0].location = model.vehicles[0].endLocation = at(700);
    return totals(await solve({ model }, { roads }))[0];
  };
  expect([await length(1), await length(0.05), await length(0)]).toEqual([0.9, 0.7, 0.7]);
});

test('a site in the middle of a street is reached after the whole pass', async () => {
  const model = round([bin('a', 200, 9), bin('b', 800, 9)]);
  model.offloadSites[0].location = at(500);
  expect(totals(await solve({ model }, { roads: await oneStreetRoads() }))).toEqual([2, 4.5]);
});

test('a profile chooses the roads, and a map without names still serves', async () => {
  const roads = await sourceOf(await mapRoads('test/roads/town-version-1.draymap'));
  const onArchLane = { id: 'a', location: { longitude: -19.9935, latitude: 45.002 }, offloadSiteId: 'S' };
  const matched = async (profile: string) =>
    solve({ model: round([onArchLane], at(0), { profile }), solveType: 'NetworkMatchings' }, { roads });
  const [car, lorry] = [await matched('car'), await matched('lorry')];
  expect([car.segments[0].name, car.matchings[0].collectionPoint.longitude]).toEqual(['', -19.9936]);
  expect(lorry.matchings[0].collectionPoint.latitude).toBe(45);
  expect((await findings({ model: round([onArchLane], at(0), { profile: 'tank' }) }, { roads })).errors[0]).toMatch(
    /profile: must name a profile/,
  );
});

test('a vehicle turns round at a quay, rather than beyond the ferry', async () => {
  const roads = await sketchRoads('A B    C D', ['AB CD', { BC: { highway: undefined, route: 'ferry' } }]);
  expect(totals(await solve({ model: round([bin('a', 100, 9)]) }, { roads }))[0]).toBe(0.4);
});

test.each(['ABC', 'AB CB'])('all houses outside a sharp bend are on one kerb: %s', async (ways) => {
  const houses = [-20, -8, 0, 8, 20].map((north) => bin(`h${north}`, 430, north));
  const { passes } = await solve({ model: round(houses) }, { roads: await sketchRoads('A   B\nC', [ways]) });
  expect(passes).toMatchObject([{ isForward: true }]);
});

test('a street that is too far by the cheapest way is served by way of another', async () => {
  const [a, b, c] = [at(0), at(1000), at(500, 800)];
  const street = (from: object, to: object, length: number, duration: number) => ({
    geometry: [from, to],
    length,
    duration,
    oneWay: true,
  });
  const streets = [
    street(a, b, 1, 20),
    street(a, c, 2, 0.5),
    street(c, b, 2, 0.5),
    street(b, at(500, -800), 1, 0.5),
    street(at(500, -800), a, 1, 0.5),
  ];
  const model = { ...round([bin('near', 250, 400), bin('far', 750, -400)], a, { distanceCostCoef: 10 }), streets };
  model.vehicles[0].endTime = 15;
  expect(idsOf((await solve({ model })).routes[0])).toEqual(['near', 'far', 'S']);
});
