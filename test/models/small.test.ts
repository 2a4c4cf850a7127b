import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findModel } from '../../src/models/registry.js';
import { answer, fleet, groupsOf, PLENTY, point, scattered, tour, updates, within } from '../support/small.js';
import { StopReason } from '../support/wire-values.js';

const [A, B, C, E] = [point('A', 0, 0), point('B', 3, 0), point('C', 3, 4), point('E', 0, 4)];

describe('what each model answers', () => {
  test('a TSP goes round from its first point, with an edge for each leg', async () => {
    const { tour: stops, edges, warnings, progress } = await answer('tsp', { model: tour([C, A, B, E]) });
    expect(['CBAEC', 'CEABC']).toContain(stops.join(''));
    const lengths = stops[1] === 'B' ? [4, 3, 4, 3] : [3, 4, 3, 4];
    expect(edges).toEqual(lengths.map((distance, i) => ({ from: stops[i], to: stops[i + 1], distance, geometry: [] })));
    expect([warnings, progress.objective, progress.stopReason]).toEqual([[], 14, StopReason.optimal]);
  });

  test('a TSPTW gives times after waiting, and edge times without it', async () => {
    const points = [A, { ...B, ...within(20, 30) }, { ...C, ...within(0, 5) }];
    const { tour: stops, edges, arrivalTimes } = await answer('tsptw', { model: tour(points) });
    expect([stops.join(''), arrivalTimes]).toEqual(['ACBA', [0, 5, 20, 23]]);
    expect(edges.map(({ time }: any) => time)).toEqual([5, 4, 3]);
    expect(edges.map(({ distance }: any) => distance)).toEqual([5, 4, 3]);
  });

  test('a CVRP lists only the vehicles used, and its objective is their distance', async () => {
    const points = [point('P', 3, 4, { quantity: 6 }), point('Q', -3, 4, { quantity: 6 })];
    const response = await answer('cvrp', { model: fleet([...points, point('R', 6, 8, { quantity: 4 })]) });
    expect([groupsOf(response), response.objective, response.warnings]).toEqual([['PR', 'Q'], 30, []]);
    expect(response.routes.find(({ sequence }: any) => sequence.includes('Q'))).toEqual({
      sequence: ['D', 'Q', 'D'],
      edges: [
        { from: 'D', to: 'Q', distance: 5, geometry: [] },
        { from: 'Q', to: 'D', distance: 5, geometry: [] },
      ],
      visitCapacities: [0, 6, 0],
    });
  });

  test("a CVRPTW gives each stop's own quantity, and its objective leaves out waiting", async () => {
    const points = [
      { ...B, quantity: 2, ...within(50, 60) },
      { ...C, quantity: 3, ...within(0, 10) },
    ];
    expect(await answer('cvrptw', { model: fleet(points) })).toMatchObject({
      routes: [{ sequence: ['D', 'C', 'B', 'D'], visitCapacities: [0, 3, 2, 0], arrivalTimes: [0, 5, 50, 53] }],
      objective: 12,
    });
  });

  test('the example comes to the figures in the manual', async () => {
    const request = JSON.parse(readFileSync(new URL('../../examples/cvrp.json', import.meta.url), 'utf8'));
    const response = await answer('cvrp', request);
    expect([groupsOf(response), response.objective]).toEqual([['bakergrocer', 'chemistflorist'], 30 + 24]);
  });

  test.each([
    ['tsp', 'tsp-mcvfz472gty6'],
    ['tsptw', 'tsptw-kcxbievqo879'],
    ['cvrp', 'cvrp-jkfdoctmp51n'],
    ['cvrptw', 'cvrptw-acyas3nzweqb'],
  ])('%s is known to Icepack as %s, and only its Evaluate is brief', (name, type) => {
    const kind = findModel(name);
    expect(kind.icepack).toEqual({ types: [type], route: '/vehicle-router/solve', dataRoute: '/vehicle-router/data' });
    const isBrief = (solveType: string) => kind.isBrief!(kind.request.fromJson({ solveType }));
    expect(['Optimise', 'Evaluate', 'ReOptimise'].map(isBrief)).toEqual([false, true, false]);
  });
});

describe('distances', () => {
  test('Euclidean is unrounded', async () => {
    const { edges } = await answer('tsp', { model: tour([A, point('B', 1, 1)]) });
    expect(edges[0].distance).toBe(Math.fround(Math.SQRT2));
  });

  test('Haversine reads x as longitude, and its kilometres are also its time', async () => {
    // The way from one side of the 60th parallel to the other crosses the pole: a sixth of the way round the globe.
    const model = tour([point('A', -90, 60), point('B', 90, 60)], { distancetype: 'Haversine' });
    const { edges, arrivalTimes } = await answer('tsptw', { model });
    const km = expect.closeTo((6371 * Math.PI) / 3, 2);
    expect([edges[0], arrivalTimes[1]]).toEqual([{ from: 'A', to: 'B', distance: km, time: km, geometry: [] }, km]);
  });
});

describe.each([1e-30, 1e-3, 1, 1e6, 1e30])('with coordinates of about %d', (scale) => {
  const at = (id: string, x: number, quantity: number) => point(id, x * scale, 0, { quantity });
  /** Past seven points the engine searches rather than tries every plan. */
  const padding = (count: number) => Array.from({ length: count }, (_, i) => at(`z${i}`, 0, 0));
  const options = { maxIterations: 2000 };

  test.each([0, 12])('a vehicle is saved at any cost in distance, with %d more points', async (more) => {
    // Three vehicles would drive 200 + 2 + 2. Two must each take a heavy point and a far one.
    const points = [at('a', 1, 6), at('b', 1, 6), at('c', 100, 4), at('d', 100, 4), ...padding(more)];
    const { routes, objective } = await answer('cvrp', { model: fleet(points), options });
    expect([routes.length, objective / scale]).toEqual([2, expect.closeTo(400, 3)]);
  });

  test.each([0, 12])('a point is served at any cost in vehicles and distance, with %d more', async (more) => {
    // Leaving out the two heavy points nearby serves most.
    const points = [at('a', 1, 10), at('b', 1, 10), ...'cdef'.split('').map((id) => at(id, 1000, 5)), ...padding(more)];
    const response = await answer('cvrp', { model: fleet(points, { NumberOfVehicles: 2 }), options });
    expect(response.objective / scale).toBeCloseTo(4000, 2);
    expect(response.warnings[0]).toBe('model.points: the plan leaves out 2 points: "a", "b"');
  });
});

describe('windows', () => {
  test('waiting is free, so the shortest tour wins though it ends later', async () => {
    // A C B E A would be back at 109, having driven 18.
    const points = [A, { ...B, ...within(100, 100) }, { ...C, ...within(0, 200) }, { ...E, ...within(101, 200) }];
    const { tour: stops, arrivalTimes } = await answer('tsptw', { model: tour(points) });
    expect([stops.join(''), arrivalTimes]).toEqual(['ABCEA', [0, 100, 104, 107, 111]]);
  });

  test("the first point's window bounds departure and return", async () => {
    const model = tour([{ ...A, ...within(100, 109) }, B, C]);
    const { tour: stops, arrivalTimes, warnings } = await answer('tsptw', { model });
    expect([stops.join(''), arrivalTimes]).toEqual(['ABA', [100, 103, 106]]);
    expect(warnings).toEqual([
      'model.points: the plan leaves out 1 point: "C"',
      'model.points[2] ("C"): means a return at 110 at the earliest, after the windowEnd of "A", 109, so no vehicle could ever serve the point',
    ]);
  });

  test("the depot's window can call for another vehicle", async () => {
    const model = (end: number) => fleet([B, E], { depot: point('D', 0, 0, within(10, end)) });
    expect(await answer('cvrptw', { model: model(22) })).toMatchObject({ objective: 12, routes: [{}] });
    const { objective, routes } = await answer('cvrptw', { model: model(21) });
    expect([objective, routes.map(({ arrivalTimes }: any) => arrivalTimes.join()).sort()]).toEqual([
      14,
      ['10,13,16', '10,14,18'],
    ]);
  });

  test('times far from zero give the same plan, shifted, and a warning', async () => {
    const t = 2 ** 24;
    const points = [point('A', 0, 0, within(t, t + 100)), point('B', 6, 0, within(t + 40, t + 50))];
    const response = await answer('tsptw', { model: tour([...points, point('C', 6, 8, within(t, t + 10))]) });
    expect(response.arrivalTimes).toEqual([t, t + 10, t + 40, t + 46]);
    expect(response.warnings).toEqual([expect.stringMatching(/^model.points\[1].windowStart \("B"\).*steps of 2,/)]);
  });

  test('an end of 1e30 is no end', async () => {
    const response = await answer('tsptw', { model: tour([A, B, C, E].map((it) => ({ ...it, ...within(0, 1e30) }))) });
    expect([response.arrivalTimes.at(-1), response.warnings]).toEqual([14, []]);
  });
});

describe('hard inputs', () => {
  test('no points to visit is a plan', async () => {
    expect(await answer('cvrptw', { model: fleet([]) })).toMatchObject({ routes: [], objective: 0, warnings: [] });
    expect(await answer('tsptw', { model: tour([{ ...A, ...within(5, 9) }]) })).toMatchObject({
      tour: ['A', 'A'],
      edges: [{ from: 'A', to: 'A', distance: 0, time: 0 }],
      arrivalTimes: [5, 5],
    });
  });

  test('with everything at one place, all are served on the fewest vehicles', async () => {
    const points = Array.from({ length: 30 }, (_, i) => point(`p${i}`, 0, 0, { quantity: 1 }));
    const request = { model: fleet(points, { NumberOfVehicles: PLENTY }), options: { maxIterations: 500 } };
    const { routes, objective, warnings } = await answer('cvrp', request);
    expect([routes.map(({ sequence }: any) => sequence.length), objective, warnings]).toEqual([[12, 12, 12], 0, []]);
  });

  test('fractions are not rounded', async () => {
    const points = [B, C].map((it) => ({ ...it, quantity: 0.8 }));
    expect(groupsOf(await answer('cvrp', { model: fleet(points, { VehicleCapacity: 1.5 }) }))).toEqual(['B', 'C']);
    expect(groupsOf(await answer('cvrp', { model: fleet(points, { VehicleCapacity: 1.6 }) }))).toEqual(['BC']);
  });

  test('a point that could never be served is told from one that did not fit', async () => {
    const points = [
      { ...B, quantity: 6 },
      { ...C, quantity: 6 },
      point('heavy', 1, 0, { quantity: 11 }),
      point('early', 0, 8, within(0, 7)),
    ];
    const response = await answer('cvrptw', { model: fleet(points, { NumberOfVehicles: 1 }) });
    expect([groupsOf(response), response.objective, response.progress.unservedJobs]).toEqual([['B'], 6, 3]);
    expect(response.warnings).toEqual([
      'model.points: the plan leaves out 3 points: "C", "heavy", "early"',
      'model.points[1] ("C"): is left out, as it did not fit this plan: a vehicle would be overloaded',
      'model.points[2].quantity ("heavy"): is more than VehicleCapacity, 10, so no vehicle could ever serve the point; got 11',
      'model.points[3].windowEnd ("early"): is before the earliest arrival, 8, so no vehicle could ever serve the point; got 7',
    ]);
  });

  test('with more work than the fleet can do, it is filled and every other point is named', async () => {
    const points = scattered(100, () => ({ quantity: 1 }));
    const { routes, warnings } = await answer('cvrp', { model: fleet(points), options: { maxIterations: 500 } });
    const served = routes.flatMap(({ sequence }: any) => sequence.slice(1, -1));
    const named = JSON.parse(`[${warnings[0].split('70 points: ')[1]}]`);
    expect(served).toHaveLength(30);
    expect(named).toEqual(points.map(({ id }) => id).filter((id) => !served.includes(id)));
  });

  test('a tour too large for a table of legs is still close to the shortest', async () => {
    // A grid with an even side has a tour of unit legs alone, and none can be shorter.
    const points = Array.from({ length: 2500 }, (_, i) => (i * 1009) % 2500).map((cell) =>
      point(`p${cell}`, cell % 50, Math.floor(cell / 50)),
    );
    const { tour: stops, progress } = await answer('tsp', { model: tour(points), options: { maxIterations: 5000 } });
    expect(new Set(stops).size).toBe(2500);
    expect(progress.objective).toBeLessThan(1.01 * 2500);
  });
});

describe('a stream', () => {
  const model = fleet(
    scattered(60, (random) => ({ quantity: random.integer(1, 9) })),
    { NumberOfVehicles: PLENTY, VehicleCapacity: 40 },
  );

  test('never rises, and ends by itself with one final message', async () => {
    const run = await updates('cvrp', { model: { ...model, points: model.points.slice(0, 30) } });
    const costs = run.map(({ response }) => response.progress.objective);
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expect(run.map(({ kind }) => kind)).toEqual([...run.slice(1).map(() => 'plan'), 'final']);
    expect(run.at(-1).response.progress).toMatchObject({ isFinal: true, stopReason: StopReason.stalled });
  });

  test('has heartbeats with the objective but no routes', async () => {
    const options = { maxIterations: 2000, heartbeatSeconds: 1e-4, minIntervalSeconds: 1000 };
    const [first, second] = await updates('cvrp', { model, options });
    expect(second).toMatchObject({ kind: 'heartbeat', response: { routes: [] } });
    expect(second.response.objective / first.response.objective).toBeCloseTo(1, 0);
  });

  test('goes on from a stored plan', async () => {
    const good = await answer('cvrp', { model, options: { maxIterations: 5000 } });
    const visitSequence = good.routes.flatMap(({ sequence }: any) => sequence);
    const options = { maxIterations: 0 };
    const [{ plan, response }] = await updates('cvrp', { model, visitSequence, solveType: 'ReOptimise', options });
    const resume = { plan: JSON.parse(JSON.stringify(plan)), sequence: 7, iterations: 5000 };
    const resumed = await updates('cvrp', { model, options: { maxIterations: 5000 } }, { resume });
    expect((await answer('cvrp', { model, options })).progress.objective).toBeGreaterThan(good.progress.objective);
    expect(resumed[0].response.routes).toEqual(response.routes);
    expect(resumed[0].response.progress).toMatchObject({ sequence: 8, iterations: 5000 });
    expect(resumed.at(-1).response.progress.objective).toBeCloseTo(good.progress.objective, 6);
  });
});
