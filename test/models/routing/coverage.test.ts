import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeFault } from '../../../src/base/errors.js';
import * as b from '../../support/builders.js';
import { findings } from './findings.js';

async function errorsOf(model: any) {
  return (await findings(b.optimise(model))).errors.map(describeFault);
}

describe('missing legs', () => {
  const jobs = [b.single('a', 'A'), b.single('b', 'B')];

  test('are named and counted, direction by direction', async () => {
    const errors = await errorsOf(b.model({ jobs, legs: { 'D-A': 1, 'D-B': 1, 'A>B': 1 } }));
    expect(errors).toHaveLength(2);
    expect(errors[0]).toBe(
      'model.vehicleClasses[0].attributes[0].transitGeneratorId ("class"): is missing 1 of the 6 time values ' +
        'needed, one for each leg that a vehicle of this class could drive: "B" → "A"; got "legs"',
    );
  });

  test('an open route needs no way home', async () => {
    const vehicles = [b.vehicle('v', { end: null })];
    expect(await errorsOf(b.model({ jobs, vehicles, legs: { 'D>A': 1, 'D>B': 1, 'A-B': 1 } }))).toEqual([]);
  });

  test('a class needs no legs for jobs that it may not do, unless a sequence gives it one', async () => {
    const model = b.model({
      legs: { 'D-A': 1, 'D-B': 1 },
      jobs: [
        b.single('a', 'A', { vehicleRelations: b.only('vehicleIds', 'v') }),
        b.single('b', 'B', { vehicleRelations: b.except('vehicleIds', 'v') }),
      ],
      vehicles: [b.vehicle('v'), b.vehicle('w', { classId: 'other' })],
      vehicleClasses: [b.vehicleClass('class'), b.vehicleClass('other')],
    });
    expect(await errorsOf(model)).toEqual([]);
    expect((await findings(b.evaluate(model, 'a b'))).errors.map(({ id }) => id)).toEqual(['class', 'class']);
  });

  test('a load may lack legs, and fall along them', async () => {
    const generators = [b.transitSet('melt', { 'A>B': -1 })];
    const travel = { load: { transitGeneratorId: 'melt' } };
    expect(await errorsOf(b.model({ jobs, generators, travel }))).toEqual([]);
  });

  test('hundreds of millions are counted without being listed', async () => {
    const ids = Array.from({ length: 20_000 }, (_, i) => `L${i}`);
    const model = b.model({ jobs: ids.map((id) => b.single(id, id)) });
    model.locations.push(...ids.map((id) => b.location(id)));
    expect((await errorsOf(model))[0]).toMatch(/missing 400020000 of the 400020000 time .* and 400019990 more/);
  });

  test('agree with trying every pair, whatever the layers', async () => {
    const ids = ['D', 'A', 'B', 'C', 'E', 'F'];
    const place = fc.constantFrom(...ids);
    const some = fc.subarray(ids, { minLength: 1 });
    const world = fc.record({
      tasks: some,
      start: place,
      end: fc.option(place),
      matrices: fc.array(some, { maxLength: 3 }),
      pairs: fc.array(fc.tuple(place, place), { maxLength: 40, size: 'max' }),
      pointed: fc.option(some, { freq: 2 }),
    });
    const property = fc.asyncProperty(world, async ({ tasks, start, end, matrices, pairs, pointed }) => {
      const transits = pairs.map(([fromId, toId]) => ({ fromId, toId, value: 1 }));
      const transitGenerators = [
        { id: 'legs', transitSet: { transits }, planar: pointed ? {} : undefined },
        ...matrices.map((members, i) => b.matrix(`m${i}`, members, () => 1)),
      ];
      const model = b.model({
        locations: ids.map((id) => b.location(id, { point: pointed?.includes(id) ? { x: 1, y: 1 } : undefined })),
        jobs: tasks.map((id) => b.single(id, id)),
        vehicles: [b.vehicle('v', { start, end })],
        transitGenerators,
        travel: {
          distance: { transitGeneratorId: undefined },
          layers: matrices.map((_, i) => ({ dimensionId: 'time', transitGeneratorId: `m${i}` })),
        },
      });

      const missing = ids
        .flatMap((from) => ids.map((to) => [from, to]))
        .filter(([from, to]) => from !== to)
        .filter(
          ([from, to]) =>
            (tasks.includes(from) && to === end) || ([start, ...tasks].includes(from) && tasks.includes(to)),
        )
        .filter(([from, to]) => ![pointed ?? [], ...matrices].some((set) => set.includes(from) && set.includes(to)))
        .filter(([from, to]) => !pairs.some((pair) => pair[0] === from && pair[1] === to));
      const { errors } = await findings(b.optimise(model));
      const found = errors.map(({ id, message }) => (pointed ? id : Number(/missing (\d+)/.exec(message)![1])));
      const blamed = ids.filter((id) => !pointed?.includes(id) && missing.flat().includes(id));
      expect(found).toEqual(pointed ? blamed : [missing.length].filter(Boolean));
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('geocodes', () => {
  /** Around Utrecht, but for B. */
  function onRoads(geocodeOfB: [number, number] | undefined, fields: any = {}) {
    const spots = { D: [5.1, 52.1], A: [5.2, 52.0], C: [5.0, 52.2], B: geocodeOfB };
    return b.model({
      locations: Object.entries(spots).map(([id, at]) =>
        b.location(id, { geocode: at && { longitude: at[0], latitude: at[1] } }),
      ),
      jobs: ['A', 'B', 'C'].map((id) => b.single(id, id)),
      transitGenerators: [{ id: 'legs' }],
      ...fields,
    });
  }

  async function warningsOf(model: any) {
    return (await findings(b.optimise(model))).warnings.map(describeFault);
  }

  test('the road estimate is announced once', async () => {
    expect(await warningsOf(onRoads([5.3, 52.3]))).toEqual([expect.stringMatching(/great-circle.*1\.3.*30 km\/h/)]);
  });

  test('a needed one must be there', async () => {
    expect(await errorsOf(onRoads(undefined))).toEqual([
      'model.locations[3].geocode ("B"): is missing, and a road or haversine generator needs it',
    ]);
  });

  test('none is needed where no task is, or where another layer has every leg', async () => {
    expect(await errorsOf(onRoads(undefined, { jobs: [b.single('A', 'A')] }))).toEqual([]);
    const layers = ['time', 'distance'].map((dimensionId) => ({ dimensionId, transitGeneratorId: 'toB' }));
    const transitGenerators = [{ id: 'legs' }, b.transitSet('toB', { 'D-B': 1, 'A-B': 1, 'C-B': 1 })];
    expect(await errorsOf(onRoads(undefined, { transitGenerators, travel: { layers } }))).toEqual([]);
  });

  test('one out of range is named, with the likely cause', async () => {
    expect(await errorsOf(onRoads([-33.9, 151.2]))).toEqual([
      expect.stringMatching(/^model.locations\[3\].geocode.latitude \("B"\).*-90 and 90.*swapped.*151.2$/),
    ]);
  });

  test.each([
    [[52.1, 5.2], /swapped/],
    [[0, 0], /lies 58\d\d km from the other locations, and may be a mistake/],
  ])('a stray at %o is named', async (geocode: any, words) => {
    const [, stray, ...others] = await warningsOf(onRoads(geocode));
    expect(stray).toMatch(/^model.locations\[3\].geocode \("B"\)/);
    expect(stray).toMatch(words);
    expect(others).toEqual([]);
  });

  test('a trip to Paris is no stray', async () => {
    expect(await warningsOf(onRoads([2.35, 48.85]))).toHaveLength(1);
  });

  test('geocodes that would give a matrix of zeros are pointed out', async () => {
    const model = onRoads([0, 0]);
    for (const location of model.locations) location.geocode = { longitude: 0, latitude: 0 };
    expect((await warningsOf(model))[1]).toMatch(/same at every location/);
  });

  test('distance on the time dimension is doubted unless a coefficient converts it', async () => {
    const time = { transitGeneratorId: 'haversine_distance' };
    const travel = (more: object) => ({ travel: { time: { ...time, ...more }, distance: time } });
    expect(await warningsOf(onRoads([5, 52], travel({})))).toEqual([
      expect.stringMatching(/yields distance on a time/),
    ]);
    expect(await warningsOf(onRoads([5, 52], travel({ transitCoef: 2 })))).toEqual([]);
  });
});
