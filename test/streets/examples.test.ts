import { describe, expect, test } from 'vitest';
import {
  at,
  bin,
  idsOf,
  ONE_STREET,
  oneStreet,
  oneStreetRoads,
  sequencesOf,
  solve,
  stream,
  valuesOf,
} from './support.js';

const roads = await oneStreetRoads();
const listing = (...collectionId: string[]) => [{ vehicleId: 'V', collectionId }];
const reasonsOf = ({ infeasibilities }: any) =>
  Object.fromEntries(infeasibilities.map((it: any) => [it.collectionId, it.infeasibilityInfo]));

describe.each([
  ['a map', (model: any, rest = {}) => solve({ model, ...rest }, { roads })],
  ["the model's own street", (model: any, rest = {}) => solve({ model: { ...model, streets: ONE_STREET }, ...rest })],
])('one street, on %s', (_, run) => {
  test('both kerbs take one pass', async () => {
    const { objective, routes, passes, segments, matchings } = await run(oneStreet({ collectionSide: 'BOTH' }));
    const [{ stops, interStops }] = routes;
    expect([objective, idsOf(routes[0])]).toEqual([expect.closeTo(13), ['c1', 'c3', 'c2', 'S']]);
    expect(valuesOf(stops, 'time')).toEqual([0, 0.2, 1.5, 2.8, 4, 12]);
    expect(valuesOf(stops, 'distance')).toEqual([0, 0.2, 0.5, 0.8, 1, 1]);
    expect(valuesOf(stops, 'capacity', 'endValue')).toEqual([0, 2, 4, 6, 0, 0]);
    expect(valuesOf(stops, 'time', 'cost')).toEqual([0, 1, 1, 1, 8, 0]);
    expect(valuesOf(interStops, 'distance', 'cost')).toEqual([0.2, 0.3, 0.3, 0.2, 0]);
    expect(stops.map(({ sequence, segmentId }: any) => [sequence, segmentId])).toEqual(
      [undefined, 0, 0, 0, undefined, undefined].map((id, sequence) => [sequence, id]),
    );
    expect(passes).toEqual([{ vehicleId: 'V', trip: 0, segmentId: 0, isForward: true, firstStopId: 1, lastStopId: 3 }]);
    expect(segments).toMatchObject([
      { id: 0, name: 'Löng Lane', weight: expect.closeTo(1), duration: expect.closeTo(1) },
    ]);
    expect(matchings[2]).toEqual({
      collectionId: 'c3',
      segmentId: 0,
      collectionPoint: { longitude: expect.closeTo(at(500).longitude, 7), latitude: 0 },
    });
  });

  test('one kerb at a time takes three, and two U-turns', async () => {
    const left = await run(oneStreet());
    const right = await run(oneStreet({ drivingSide: 'RIGHT' }));
    expect([left.objective, right.objective]).toEqual([expect.closeTo(18), expect.closeTo(18)]);
    expect(valuesOf(left.routes[0].stops, 'time').at(-1)).toBe(15);
    expect([left, right].map(({ routes }) => idsOf(routes[0]).filter((id) => id !== 'c3'))).toEqual([
      ['c1', 'c2', 'S'],
      ['c2', 'c1', 'S'],
    ]);
  });

  test('a small vehicle offloads between the kerbs, and turns there for free', async () => {
    const { objective, routes } = await run(oneStreet({}, { capacity: 4 }));
    expect([objective, idsOf(routes[0])]).toEqual([expect.closeTo(22.5), ['c1', 'c2', 'S', 'c3', 'S']]);
    expect(valuesOf(routes[0].stops, 'time').at(-1)).toBe(19.5);
  });

  test('a pass that is too heavy is not split', async () => {
    const final = await run(oneStreet({ collectionSide: 'BOTH' }, { capacity: 4 }));
    expect([final.objective, final.infeasibilities.length, final.progress.unservedJobs]).toEqual([0, 3, 3]);
    expect(reasonsOf(final).c1).toMatchObject([
      { dimId: 'capacity', limit: 4, value: 6, count: 1, constrainingCollectionIds: ['c3', 'c2'] },
    ]);
    expect([final.routes[0].stops.length, valuesOf(final.routes[0].interStops, 'distance', 'endValue')]).toEqual([
      2,
      [0],
    ]);
  });

  test('Evaluate keeps an order that doubles back, and adds the offload', async () => {
    const { objective, routes, infeasibilities, passes } = await run(oneStreet(), {
      solveType: 'Evaluate',
      routes: listing('c2', 'c1', 'c3'),
    });
    expect([objective, idsOf(routes[0]), infeasibilities]).toEqual([expect.closeTo(23), ['c2', 'c1', 'c3', 'S'], []]);
    expect(valuesOf(routes[0].interStops, 'distance', 'cost')).toEqual([0.8, 1.4, 1.3, 1.5, 0]);
    expect(passes.map(({ isForward }: any) => isForward)).toEqual([true, true, false]);
  });
});

const run = (model: any, rest = {}) => solve({ model, ...rest }, { roads });

test('units and prices: timeCoef slows driving and U-turns alone', async () => {
  const units = { timeUnit: 'SECONDS', distanceUnit: 'MILES', timeCoef: 2, timeCostCoef: 0.5, distanceCostCoef: 7 };
  const { objective, segments } = await run(oneStreet(units, { startTime: 1000, endTime: 2000 }), {
    solveType: 'Evaluate',
    routes: listing('c1', 'c2', 'c3'),
  });
  expect(objective).toBeCloseTo(0.5 * (2 * (180 + 60) + 3 + 8) + (7 * 3) / 1.609344);
  expect(segments).toMatchObject([{ weight: expect.closeTo(0.6214, 3), duration: expect.closeTo(120) }]);
});

test('a pass that is too long says when it would end, and the rest is planned', async () => {
  const model = oneStreet({}, { startTime: 100, endTime: 110.5 });
  const final = await run(model);
  expect([final.objective, idsOf(final.routes[0])]).toEqual([expect.closeTo(11), ['c1', 'c2', 'S']]);
  expect(reasonsOf(final).c3).toMatchObject([{ dimId: 'time', limit: 110.5, value: expect.closeTo(111) }]);
});

test('more collections count for more than any cost', async () => {
  const model = oneStreet({}, { endTime: 14 });
  model.collections[2] = bin('c3', 500, -10, { stopTime: 0, quantity: 0 });
  model.collections.push(...[1, 2].map((i) => bin(`d${i}`, 100 * i, -10, { stopTime: 1.5, quantity: 0 })));
  const final = await run(model);
  expect([idsOf(final.routes[0]), Object.keys(reasonsOf(final))]).toEqual([
    ['c3', 'd2', 'd1', 'S'],
    ['c1', 'c2'],
  ]);
  expect(reasonsOf(final).c1[0].message).toMatch(/No vehicle has the time left/);
});

test('a trip carries for one site, and ends there', async () => {
  const model = oneStreet();
  model.offloadSites.push({ id: 'T', location: at(0), fixedOffloadTime: 0, offloadTimePerQuantity: 0 });
  model.collections[2].offloadSiteId = 'T';
  const { objective, routes } = await run(model);
  expect([objective, idsOf(routes[0])]).toEqual([expect.closeTo(3 + 3 + 3 + 7), ['c1', 'c2', 'S', 'c3', 'T']]);
});

test('Evaluate reports each breach, and keeps it in the route', async () => {
  const model = oneStreet({}, { capacity: 3, endTime: 5 });
  model.offloadSites.push({ id: 'T', location: at(0), fixedOffloadTime: 0, offloadTimePerQuantity: 0 });
  model.collections.push(bin('far', 500, 600), bin('c4', 900, 10));
  const final = await run(model, { solveType: 'Evaluate', routes: listing('c1', 'far', 'c2', 'S', 'c3', 'T') });
  expect(idsOf(final.routes[0])).toEqual(['c1', 'c2', 'S', 'c3', 'T']);
  expect(reasonsOf(final)).toMatchObject({
    c2: [{ dimId: 'capacity', limit: 3, value: 4 }],
    c3: [
      { dimId: 'time', limit: 5, value: expect.closeTo(13) },
      { message: 'It is offloaded at "T", but is bound for "S".' },
    ],
    far: [{ message: expect.stringMatching(/over 500 m from any road/) }],
    c4: [{ message: 'It is in no sequence.' }],
  });
  expect(Object.keys(reasonsOf(final))).toEqual(['c2', 'c3', 'far', 'c4']);
});

test("the request's routes replace the model's, and Optimise ignores both", async () => {
  const model = { ...oneStreet(), collectionSequence: listing('c2', 'c1', 'c3') };
  const costs = [
    await run(model, { solveType: 'Evaluate' }),
    await run(model, { solveType: 'Evaluate', routes: listing('c1', 'c2', 'c3') }),
    await run(model, { routes: listing('nothing') }),
  ];
  expect(costs.map(({ objective }) => Math.round(objective))).toEqual([23, 18, 18]);
});

test('ReOptimise makes jobs whole, repairs loads and adds what is missing', async () => {
  const model = oneStreet({}, { capacity: 4 });
  const first = async (...ids: string[]) =>
    (
      await stream(
        { model, solveType: 'ReOptimise', routes: listing(...ids), options: { maxIterations: 0 } },
        { roads },
      )
    )[0];
  expect(sequencesOf(await first('c3', 'c2', 'c1'))).toEqual(listing('c3', 'S', 'c1', 'c2', 'S'));
  expect((await first('c2')).progress.unservedJobs).toBe(0);
  expect((await run(model, { solveType: 'ReOptimise', routes: listing('c3', 'c2', 'c1') })).objective).toBeCloseTo(
    22.5,
  );
  const hurried = await run(oneStreet({}, { endTime: 12 }), {
    solveType: 'ReOptimise',
    routes: listing('c3', 'c1', 'c2'),
  });
  expect(idsOf(hurried.routes[0])).toEqual(['c1', 'c2', 'S']);
});

test('matchings need no vehicles or sites', async () => {
  const { configuration, collections } = oneStreet();
  const final = await run(
    { configuration, collections: [bin('far', 500, 501), ...collections] },
    { solveType: 'NetworkMatchings' },
  );
  expect(final).toMatchObject({
    objective: 0,
    routes: [],
    infeasibilities: [{ collectionId: 'far' }],
    segments: [{ id: 0 }],
  });
  expect(final.matchings.map(({ collectionId }: any) => collectionId)).toEqual(['c1', 'c2', 'c3']);
});

test('geometry, reasons and unused vehicles come with the final message unless asked for', async () => {
  const model = oneStreet();
  model.vehicles.push({ ...model.vehicles[0], id: 'W' });
  const drawn = async (geometry?: string) =>
    (await stream({ model, options: { geometry } }, { roads })).map(({ routes }) => [
      routes.length,
      routes[0].interStops[0].geometry.length > 0,
    ]);
  expect(await drawn()).toEqual([
    [1, false],
    [2, true],
  ]);
  expect(await drawn('ALL')).toEqual([
    [1, true],
    [2, true],
  ]);
  expect(await drawn('NONE')).toEqual([
    [1, false],
    [2, false],
  ]);
});

test('a run that is stopped before its streets are measured says so', async () => {
  const final = await solve({ model: { ...oneStreet(), streets: ONE_STREET } }, { shouldStop: () => true });
  expect(final).toMatchObject({
    objective: 0,
    warnings: [expect.stringMatching(/nothing is planned/)],
    progress: { isFinal: true, unservedJobs: 3 },
  });
});

test('ReOptimise keeps its start however short the time', async () => {
  const request = {
    model: { ...oneStreet(), streets: ONE_STREET },
    solveType: 'ReOptimise',
    routes: listing('c1', 'c2', 'c3'),
  };
  expect((await solve(request, { shouldStop: () => true })).objective).toBeCloseTo(18);
});

test('a late route with no collection to bear that gets a warning', async () => {
  const { warnings } = await run(oneStreet({}, { endTime: 3 }), { solveType: 'Evaluate', routes: listing('S') });
  expect(warnings).toEqual(['"V" collects nothing, and ends at 6, after its endTime']);
});
