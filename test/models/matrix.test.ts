import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { describeFault } from '../../src/base/errors.js';
import { matrix } from '../../src/models/matrix/index.js';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { osrmRoads, sourceOf } from '../../src/roads/settings.js';
import { matrixRequestSchema } from '../../src/schema/matrix.js';
import { ISLAND, startOsrm } from '../roads/support/osrm.js';
import { DEGREES_PER_STEP, roadsOf, sketch } from '../roads/support/sketch.js';
import { contextWith } from '../support/solve.js';
import { StopReason } from '../support/wire-values.js';

/** A one-way loop of 1,200 m. */
const { at, data } = sketch('a1 23b\nd    c', [{ abcda: { oneway: 'yes' } }]);
const roads = await roadsOf(data);
const locations = ['A', 'B', 'C'].map((id, i) => ({ id, geocode: at[i + 1] }));
const requestOf = (fields: object) =>
  matrixRequestSchema.fromJson({ locations, distanceUnit: 'KILOMETRES', durationUnit: 'SECONDS', ...fields });

async function answer(fields: object, context: object = { roads }) {
  const { response } = await lastValueFrom(matrix.solve(requestOf(fields), contextWith(context)));
  const legs = response.elements.map(
    ({ fromId, toId, distance, duration }) => `${fromId}${toId} ${distance.toFixed(2)} ${duration.toFixed(0)}`,
  );
  return { ...response, legs };
}

test.each([
  [{}, ['AB 0.20 20', 'AC 0.30 30', 'BA 1.00 100', 'BC 0.10 10', 'CA 0.90 90', 'CB 1.10 110']],
  [{ sources: ['C', 'A'] }, ['CA 0.90 90', 'AC 0.30 30']],
  [{ destinations: ['B'] }, ['AB 0.20 20', 'CB 1.10 110']],
  [{ sources: ['B'], destinations: ['C', 'B', 'A'] }, ['BC 0.10 10', 'BA 1.00 100']],
  [{ sources: ['B'], destinations: ['A'], distanceUnit: 'MILES', durationUnit: 'MINUTES' }, ['BA 0.62 2']],
  [{ sources: ['B'], destinations: ['A'], profile: 'bicycle' }, ['BA 1.00 222']],
])('%j gives %j', async (fields, legs) => {
  expect(await answer(fields)).toMatchObject({
    legs,
    warnings: [],
    progress: { isFinal: true, stopReason: StopReason.evaluated },
  });
});

test('a dense answer is row by row, with its diagonal', async () => {
  const { elements, durations, distances } = await answer({
    sources: ['B', 'A'],
    destinations: ['A', 'B', 'C'],
    dense: true,
  });
  expect([elements, durations.map(Math.round)]).toEqual([[], [100, 0, 10, 0, 20, 30]]);
  expect(distances[0]).toBeCloseTo(1, 3);
});

test('estimates come with a warning: with no map, off the map, or once stopped', async () => {
  const pair = { sources: ['A'], destinations: ['B'] };
  const far = [locations[0], { id: 'B', geocode: { ...at[1], latitude: 10 * DEGREES_PER_STEP } }];
  expect(await answer(pair, {})).toMatchObject({
    legs: ['AB 0.26 31'],
    warnings: [expect.stringMatching(/^there is no road map/)],
  });
  expect(await answer({ ...pair, locations: far })).toMatchObject({
    legs: ['AB 1.30 156'],
    warnings: [expect.stringMatching(/^locations\[1\].geocode \("B"\): is over 500 m/)],
  });
  expect(await answer(pair, { roads, shouldStop: () => true })).toMatchObject({
    legs: ['AB 0.26 31'],
    warnings: [expect.stringMatching(/before the roads were measured/)],
    progress: { stopReason: StopReason.stopped },
  });
});

test('a leg with no road is infinite, and counted', async () => {
  const context = { roads: await sourceOf(osrmRoads((await startOsrm()).url)) };
  const island = { id: 'I', geocode: { longitude: ISLAND + 1, latitude: 0 } };
  expect(await answer({ locations: [locations[0], island] }, context)).toMatchObject({
    legs: ['AI Infinity Infinity', 'IA Infinity Infinity'],
    warnings: ['there is no road for 2 legs, whose values are infinite'],
  });
});

test('every fault is named at once', async () => {
  const fields = {
    locations: [...locations, locations[0], { id: 'E' }, { id: 'F', geocode: { longitude: 50, latitude: 120 } }],
    sources: ['A', 'Z', 'A', 'F'],
    profile: 'tram',
    options: { seed: 1 },
  };
  const { errors, warnings } = await matrix.validate(requestOf(fields), contextWith({ roads }));
  expect(errors.map(({ path }) => path)).toEqual([
    'locations[4].geocode',
    'locations[3].id',
    'locations[5].geocode.latitude',
    'sources[1]',
    'sources[2]',
    'profile',
  ]);
  expect(warnings.map(describeFault)).toEqual(['options.seed: has no effect on a matrix']);
  await expect(answer({ locations: [] })).rejects.toThrow('locations: is empty');
});

test('the cap counts elements without the diagonal, and a dense answer has its own', async () => {
  const within = (limits: object) => ({ roads, limits: { ...DEFAULT_MODEL_LIMITS, ...limits } });
  expect((await answer({}, within({ maxMatrixElements: 6 }))).legs).toHaveLength(6);
  await expect(answer({}, within({ maxMatrixElements: 5 }))).rejects.toThrow('maxMatrixElements, which is 5; got 6');
  expect((await answer({ dense: true }, within({ maxMatrixElements: 5 }))).durations).toHaveLength(9);
  await expect(answer({ dense: true }, within({ maxMatrixCells: 17 }))).rejects.toThrow('maxMatrixCells');
});
