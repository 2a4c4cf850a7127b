import { describe, expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS, type StoredInput } from '../../src/models/model.js';
import { findModel } from '../../src/models/registry.js';
import { answer, bytesOf, findings, fleet, PLENTY, point, scattered, tour, within } from '../support/small.js';

const [A, B] = [point('A', 0, 0), point('B', 3, 4)];

describe('validation', () => {
  test('reports every error together, by the field that the client wrote', async () => {
    const points = [
      point('D', 1, 1),
      point('', 1, 1),
      { id: 'lost', x: 'NaN' },
      point('late', 1, 1, within(9, 8)),
      point('open', 1, 1, { windowStart: 5, quantity: -1 }),
    ];
    const depot = point('D', 0, 0, { windowEnd: -1 });
    const request = {
      model: fleet(points, { depot, NumberOfVehicles: 0, VehicleCapacity: -2 }),
      options: { threads: 0 },
    };
    const errors = [
      'options.threads: must be above 0, or left out; got 0',
      'model.points[2].y ("lost"): is required',
      'model.NumberOfVehicles: must be at least 1; got 0',
      'model.VehicleCapacity: must not be negative; got -2',
      'model.depot.windowEnd ("D"): must not be negative; got -1',
      'model.depot.windowStart ("D"): is missing: a point has both bounds of a window, or neither',
      'model.points[0].id ("D"): must be unique, but is a duplicate of an earlier point\'s id; got "D"',
      'model.points[1].id (""): must not be empty; got ""',
      'model.points[2].x ("lost"): must be a finite number; got NaN',
      'model.points[3].windowEnd ("late"): must not be before windowStart, 9; got 8',
      'model.points[4].quantity ("open"): must not be negative; got -1',
      'model.points[4].windowEnd ("open"): is missing: a point has both bounds of a window, or neither',
    ];
    expect((await findings('cvrptw', request)).errors).toEqual(errors);
    await expect(answer('cvrptw', request)).rejects.toMatchObject({ code: 'invalid', message: errors.join('\n') });
  });

  test('says what an empty request or model lacks', async () => {
    expect((await findings('tsp', {})).errors).toEqual(['model: is missing: send a model, or a modelID']);
    expect((await findings('tsp', { model: {} })).errors).toEqual([
      'model.points: is empty, but must list at least the point where the tour begins',
    ]);
    expect((await findings('cvrp', { model: { points: [A] } })).errors).toEqual(
      ['depot', 'NumberOfVehicles', 'VehicleCapacity'].map((field) => `model.${field}: is required`),
    );
  });

  test('refuses a field of another model, and an unknown distance type', async () => {
    await expect(answer('tsp', { model: tour([{ ...A, ...within(0, 1) }]) })).rejects.toThrow(
      'model.points[0].windowStart',
    );
    await expect(answer('tsp', { model: tour([A], { distancetype: 0 }) })).rejects.toThrow('model.distancetype');
  });

  test('checks the range of coordinates unless they are Euclidean', async () => {
    const points = [point('A', 139.7, 35.7), point('B', 35.6, 139.8)];
    expect((await findings('tsp', { model: tour(points) })).errors).toEqual([]);
    for (const distancetype of ['RoadNetwork', 'Haversine']) {
      expect((await findings('tsp', { model: { points, distancetype } })).errors).toEqual([
        'model.points[1].y ("B"): is out of range: it must lie between -90 and 90 (its longitude and latitude may be swapped); got 139.8',
      ]);
    }
  });

  test('names a point that looks swapped', async () => {
    const points = [point('A', -6.2, 53.3), point('B', -6.3, 53.4), point('C', 53.3, -6.3), point('E', -6.1, 53.2)];
    expect((await findings('tsp', { model: { points, distancetype: 'Haversine' } })).warnings).toEqual([
      expect.stringMatching(/^model.points\[2] \("C"\): lies \d+ km from the other.*may be swapped$/),
    ]);
  });

  test('warns of fields that have no effect', async () => {
    const model = fleet([B], { depot: point('D', 0, 0, { quantity: 3 }) });
    const request = { model, modelID: 'old', solveType: 'Evaluate', visitSequence: ['B'] };
    const { warnings, routes } = await answer('cvrp', { ...request, options: { seed: 1, geometry: 'ALL' } });
    expect(routes[0].visitCapacities).toEqual([0, 0, 0]);
    expect(warnings.map((warning: string) => warning.split(':')[0])).toEqual([
      'modelID',
      'options.seed',
      'model.depot.quantity ("D")',
      'options.geometry',
    ]);
  });
});

describe('limits', () => {
  const points = scattered(5, () => ({ quantity: 10 }));
  const under = (limits: object) => ({ limits: { ...DEFAULT_MODEL_LIMITS, ...limits } });

  test('a request past them is refused by name', async () => {
    const request = { model: fleet(points), options: { threads: 2 } };
    await expect(answer('cvrp', request, under({ maxTasks: 4, maxVehicles: 2, maxThreads: 1 }))).rejects.toMatchObject({
      code: 'exhausted',
      faults: [{ path: 'options.threads' }, { path: 'model.points', value: '5' }, { path: 'model.NumberOfVehicles' }],
    });
  });

  test('plenty of vehicles is as many as are of use, or as the limit allows', async () => {
    const request = { model: fleet(points, { NumberOfVehicles: PLENTY }) };
    expect(await answer('cvrp', request)).toMatchObject({ warnings: [], progress: { usedVehicles: 5 } });
    const { warnings, routes } = await answer('cvrp', request, under({ maxVehicles: 4 }));
    expect(routes).toHaveLength(4);
    expect(warnings[0]).toBe('model.NumberOfVehicles: is taken as 4, the limit maxVehicles; got 2147483647');
  });
});

describe.each([
  ['tsp', tour([A, B])],
  ['tsptw', tour([A, B])],
  ['cvrp', fleet([B])],
  ['cvrptw', fleet([B])],
])('the modelID of a %s', (name, model) => {
  const { Model } = findModel(name).uploads;
  const stored: Record<string, StoredInput> = {
    upload: { kind: 'upload', bytes: Model.encode(Model.fromJson(model)) },
    run: { kind: 'request', model: name, bytes: bytesOf(name, { model }) },
    rerun: { kind: 'request', model: name, bytes: bytesOf(name, { modelID: 'upload' }) },
    foreign: { kind: 'request', model: 'routing', bytes: new Uint8Array() },
    junk: { kind: 'upload', bytes: Uint8Array.of(0xff) },
  };
  const ask = (modelID: string) => answer(name, { modelID }, { findInput: async (id) => stored[id] });

  test.each(['upload', 'run', 'rerun'])('may name an earlier %s', async (id) => {
    expect((await ask(id)).progress).toMatchObject({ objective: 10, unservedJobs: 0 });
  });

  test('may name nothing else', async () => {
    await expect(ask('gone')).rejects.toMatchObject({ code: 'not-found', faults: [{ path: 'modelID' }] });
    await expect(ask('foreign')).rejects.toThrow('modelID: names a run of the routing model');
    await expect(ask('junk')).rejects.toThrow(/modelID: names something that is not a (TSP|CVRP)/);
  });
});
