import { expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { osrmRoads, sourceOf } from '../../src/roads/settings.js';
import { at, bin, findings, idsOf, ONE_STREET, oneStreet, oneStreetRoads, solve } from './support.js';

const roads = await oneStreetRoads();

function changed(path: string, value: unknown) {
  const request = { model: oneStreet(), solveType: 'Evaluate' };
  const steps = path.split('.');
  steps.slice(0, -1).reduce((holder: any, step) => holder[step], request.model)[steps.at(-1)!] = value;
  return request;
}

test.each([
  ['collections', [], 'model.collections: is empty'],
  ['offloadSites', [], 'model.offloadSites: is empty'],
  ['vehicles', [], 'model.vehicles: is empty'],
  ['configuration', undefined, 'model.configuration: is required'],
  ['configuration.drivingSide', undefined, 'model.configuration.drivingSide: is required'],
  ['configuration.timeCoef', -1, 'model.configuration.timeCoef: must not be negative; got -1'],
  ['configuration.timeCostCoef', -1, 'timeCostCoef: must not be negative'],
  ['configuration.distanceCostCoef', 'Infinity', 'distanceCostCoef: must be a finite number'],
  ['configuration.timeUnit', 'MILES', 'timeUnit: must be one of SECONDS, MINUTES, HOURS, DAYS; got "MILES"'],
  ['configuration.distanceUnit', 'DAYS', 'distanceUnit: must be one of KILOMETRES, MILES; got "DAYS"'],
  ['collections.1.id', 'c1', 'model.collections[1].id ("c1"): must be unique'],
  ['collections.1.stopTime', -1, 'model.collections[1].stopTime ("c2"): must not be negative'],
  ['collections.1.quantity', 'NaN', 'model.collections[1].quantity ("c2"): must be a finite number'],
  [
    'collections.1.offloadSiteId',
    'X',
    'model.collections[1].offloadSiteId ("c2"): must name a site of the model, but this id is unknown; got "X"',
  ],
  [
    'collections.1.location',
    { longitude: 0, latitude: 91 },
    'model.collections[1].location.latitude ("c2"): is out of range',
  ],
  ['collections.1.location', undefined, 'model.collections[1].location ("c2"): is required'],
  ['collections.1.segmentId', 7, 'model.collections[1].segmentId ("c2"): must name a segment'],
  ['collections.1.segmentId', -1, 'must name a segment'],
  ['collections.1.id', 'S', `model.offloadSites[0].id ("S"): must not be a collection's id`],
  ['offloadSites.0.fixedOffloadTime', -1, 'model.offloadSites[0].fixedOffloadTime ("S"): must not be negative'],
  ['offloadSites.0.offloadTimePerQuantity', -1, 'offloadTimePerQuantity ("S"): must not be negative'],
  ['offloadSites.0.location', at(1600), 'model.offloadSites[0].location ("S"): is over 500 m from any road'],
  [
    'vehicles.0.endLocation',
    at(0, 900),
    'model.vehicles[0].endLocation ("V"): is over 500 m from any road that can be reached and left; its longitude and latitude may be swapped',
  ],
  ['vehicles.0.capacity', -1, 'model.vehicles[0].capacity ("V"): must not be negative'],
  ['vehicles.0.endTime', -1, 'model.vehicles[0].endTime ("V"): must not be before startTime, which is 0; got -1'],
  ['collectionSequence', [{ vehicleId: 'W' }], 'model.collectionSequence[0].vehicleId ("W"): must name a vehicle'],
  [
    'collectionSequence',
    [{ vehicleId: 'V' }, { vehicleId: 'V' }],
    'collectionSequence[1].vehicleId ("V"): must not name a vehicle that has',
  ],
  [
    'collectionSequence',
    [{ vehicleId: 'V', collectionId: ['c1', 'x'] }],
    'collectionId[1] ("V"): must name a collection or a site',
  ],
  [
    'collectionSequence',
    [{ vehicleId: 'V', collectionId: ['c1', 'S', 'S', 'c1'] }],
    'collectionId[3] ("V"): must not list a collection twice; got "c1"',
  ],
  ['streets', [{ geometry: [at(0)], duration: 1 }], 'model.streets[0].geometry: must have two positions or more'],
  [
    'streets',
    [{ ...ONE_STREET[0], length: 2000 }],
    'model.streets[0].length ("Löng Lane"): must not be more than 1,000 km',
  ],
  ['streets', [{ ...ONE_STREET[0], duration: 2000 }], 'duration ("Löng Lane"): must not be more than a day'],
  [
    'streets',
    [{ ...ONE_STREET[0], oneWay: true }],
    'model.streets: must have a street that can be driven and come back to',
  ],
])('%s as %j is refused', async (path, value, message) => {
  expect((await findings(changed(path, value), { roads })).errors).toEqual([expect.stringContaining(message)]);
  await expect(solve(changed(path, value), { roads })).rejects.toMatchObject({ code: 'invalid' });
});

test('with no map, the error says how to give one', async () => {
  await expect(solve({ model: oneStreet() })).rejects.toThrow(/no road map is loaded: give --map/);
  const osrm = await sourceOf(osrmRoads('http://127.0.0.1:1'));
  expect((await findings({ model: oneStreet() }, { roads: osrm })).errors).toEqual([
    expect.stringMatching(/OSRM does not tell streets/),
  ]);
});

test('an unknown modelID is not found, and limits hold', async () => {
  await expect(solve({ modelID: 'gone' }, { roads })).rejects.toMatchObject({ code: 'not-found' });
  const limits = { ...DEFAULT_MODEL_LIMITS, maxTasks: 2 };
  await expect(solve({ model: oneStreet() }, { roads, limits })).rejects.toThrow(
    /model.collections: is past the limit maxTasks/,
  );
});

test('a collection far from any road is left out, and the rest is planned', async () => {
  const final = await solve({ model: changed('collections.2', bin('c3', 500, 501)).model }, { roads });
  expect([idsOf(final.routes[0]), final.infeasibilities[0].collectionId]).toEqual([['c1', 'c2', 'S'], 'c3']);
  expect(final.warnings).toEqual([expect.stringMatching(/^model.collections\[2\].location \("c3"\): is over 500 m/)]);
});

test('what has no effect, or too few digits, gets a warning', async () => {
  const model = {
    ...oneStreet({ profile: 'lorry', timeUnit: 'SECONDS' }, { startTime: 1.8e9, endTime: 1.9e9 }),
    streets: ONE_STREET,
  };
  const { warnings } = await findings({ model, solveType: 'NetworkMatchings', options: { seed: 3 } });
  expect(warnings.map((it) => it.split(':')[0])).toEqual([
    'options.seed',
    'model.configuration.profile',
    'model.vehicles[0].startTime ("V")',
  ]);
});
