import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { prepareMap } from '../../src/roads/build/prepare.js';
import { MapSource } from '../../src/roads/map-source.js';
import { BUILT_IN_PROFILES } from '../../src/roads/profiles/profiles.js';
import { answer, findings, groupsOf, point, updates, within } from '../support/small.js';

const town = fileURLToPath(new URL('../../examples/town.osm', import.meta.url));
const roads = new MapSource(await prepareMap(town, BUILT_IN_PROFILES), 500);

const KM_PER_DEGREE = (6371 * Math.PI) / 180;
/** A block is 0.0064° by 0.0045°, at 45° north. */
const [WIDE, HIGH] = [0.0064 * KM_PER_DEGREE * Math.SQRT1_2, 0.0045 * KM_PER_DEGREE];
const near = (value: number) => expect.closeTo(value, 2);

/** On Market Street, which runs one way east: a quarter and three quarters of the way along. */
const [WEST, EAST] = [point('W', -19.9984, 45.0045), point('E', -19.9952, 45.0045)];
const BLOCK = 2 * WIDE + 2 * HIGH;
const ends = (...points: any[]) => points.map(({ x, y }) => ({ x: near(x), y: near(y) }));

describe('on a map', () => {
  test('a tour goes round the block rather than back along a one-way street, and its edges follow', async () => {
    const { edges, warnings } = await answer('tsp', { model: { points: [WEST, EAST] } }, { roads });
    expect([edges.map(({ distance }: any) => distance), warnings]).toEqual([
      [near(WIDE / 2), near(BLOCK - WIDE / 2)],
      [],
    ]);
    const path = edges[1].geometry.map(({ x, y }: any) => `${x.toFixed(4)} ${y.toFixed(4)}`);
    expect([path.length, path[0], path[1], path.at(-2), path.at(-1)]).toEqual([
      6,
      '-19.9952 45.0045',
      '-19.9936 45.0045',
      '-20.0000 45.0045',
      '-19.9984 45.0045',
    ]);
  });

  test('distances are kilometres and times are minutes, as the matrix has them', async () => {
    const locations = [WEST, EAST].map(({ id, x, y }) => ({ id, geocode: { longitude: x, latitude: y } }));
    const [out, back] = (await answer('matrix', { locations }, { roads })).elements;
    const model = { depot: { ...WEST, ...within(480, 600) }, points: [EAST], NumberOfVehicles: 1, VehicleCapacity: 1 };
    const minutes = out.duration + back.duration;
    expect(await answer('cvrptw', { model }, { roads })).toMatchObject({
      objective: near(minutes),
      routes: [
        {
          edges: [{ distance: near(out.distance) }, { distance: near(back.distance) }],
          arrivalTimes: [480, near(480 + out.duration), near(480 + minutes)],
        },
      ],
    });
    expect(Math.abs(minutes - BLOCK)).toBeGreaterThan(0.5);
  });

  test.each([
    ['a table', DEFAULT_MODEL_LIMITS],
    ['no table', { ...DEFAULT_MODEL_LIMITS, maxMatrixCells: 1 }],
  ])('with %s, all points are served on the fewest vehicles', async (_, limits) => {
    const points = [point('a', -19.9976, 45.0045), point('b', -19.996, 45.0045), EAST].map((it) => ({
      ...it,
      quantity: 1,
    }));
    const model = { depot: WEST, points, NumberOfVehicles: 3, VehicleCapacity: 2 };
    const response = await answer('cvrp', { model }, { roads, limits });
    expect([groupsOf(response).length, response.objective, response.warnings]).toEqual([2, near(2 * BLOCK), []]);
  });

  test.each([
    ['FINAL', [false, true]],
    ['ALL', [true, true]],
    ['NONE', [false, false]],
  ])('geometry %s decides which messages have it', async (geometry, expected) => {
    const run = await updates('tsp', { model: { points: [WEST, EAST] }, options: { geometry } }, { roads });
    expect(run.map(({ response }) => response.edges[0].geometry.length > 0)).toEqual(expected);
  });

  test('a point off the map is named, and its legs are estimated', async () => {
    const request = { model: { points: [WEST, point('sea', WEST.x, WEST.y + 1)] } };
    const { edges, warnings } = await answer('tsp', request, { roads });
    expect(edges[0].distance).toEqual(near(1.3 * KM_PER_DEGREE));
    expect(warnings).toEqual([
      expect.stringMatching(/^model.points\[1] \("sea"\): is over 500 m from any connected road/),
    ]);
    expect((await findings('tsp', request, { roads })).warnings).toEqual(warnings);
  });
});

test('without a map, the default is an estimate with straight geometry and a warning', async () => {
  const points = [point('A', 10, 50), point('B', 10, 51)];
  const { edges, warnings } = await answer('tsptw', { model: { points } });
  const km = 1.3 * KM_PER_DEGREE;
  expect(edges[0]).toEqual({ from: 'A', to: 'B', distance: near(km), time: near(2 * km), geometry: ends(...points) });
  expect(warnings).toEqual([expect.stringContaining('there is no road map')]);
});

test('a point that no road leads to is left out, and Evaluate says that its leg counts as 0', async () => {
  const cells = () => Float32Array.of(0, Infinity, 3000, 0);
  const table = async () => ({ seconds: cells(), metres: cells(), strays: [] });
  const context = { roads: { profiles: ['car'], maxSnapMetres: 500, table, tracer: roads.tracer.bind(roads) } };
  const model = { points: [WEST, EAST] };
  expect(await answer('tsp', { model }, context)).toMatchObject({
    tour: ['W', 'W'],
    warnings: [
      'model.points: the plan leaves out 1 point: "E"',
      'model.points[1] ("E"): has no road from "W", so no vehicle could ever serve the point',
    ],
  });
  expect(await answer('tsp', { model, solveType: 'Evaluate', visitSequence: ['E'] }, context)).toMatchObject({
    edges: [{ distance: 0 }, { distance: 3 }],
    warnings: ['model.points[1] ("E"): has no road from "W", so that leg of visitSequence counts as 0'],
  });
});
