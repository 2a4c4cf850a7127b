import { lastValueFrom, toArray } from 'rxjs';
import { describeFault } from '../../src/base/errors.js';
import type { RunContext } from '../../src/models/model.js';
import { streets } from '../../src/models/streets/index.js';
import { BUILT_IN_PROFILES } from '../../src/roads/profiles/profiles.js';
import { DEGREES_PER_STEP, roadsOf, sketch } from '../roads/support/sketch.js';
import { contextWith } from '../support/solve.js';

export const CAR = BUILT_IN_PROFILES.slice(0, 1);
const overTheWire = (request: any) => streets.request.decode(streets.request.encode(streets.request.fromJson(request)));

/** Every message of a run, in full precision. */
export async function stream(request: any, context: Partial<RunContext> = {}): Promise<any[]> {
  const searches = [undefined, 'Optimise', 'ReOptimise'].includes(request.solveType);
  const options = searches ? { maxIterations: 1500, ...request.options } : request.options;
  const updates = streets.solve(overTheWire({ ...request, options }), contextWith(context));
  return (await lastValueFrom(updates.pipe(toArray()))).map(({ response }) => response);
}

export const solve = async (...run: Parameters<typeof stream>) => (await stream(...run)).at(-1);

export async function findings(request: any, context: Partial<RunContext> = {}) {
  const { errors, warnings } = await streets.validate(streets.request.fromJson(request), contextWith(context));
  return { errors: errors.map(describeFault), warnings: warnings.map(describeFault) };
}

export const idsOf = ({ stops }: any): string[] =>
  stops.flatMap((it: any) => it.collectionId ?? it.offloadSiteId ?? []);
export const sequencesOf = ({ routes }: any) =>
  routes.map((it: any) => ({ vehicleId: it.vehicleId, collectionId: idsOf(it) }));
export const valuesOf = (items: any[], dimId: string, field = 'startValue'): number[] =>
  items.map(({ attributes }) => Number(attributes.find((it: any) => it.dimId === dimId)[field].toFixed(2)));

/** In metres from the top left of a sketch, where 32-bit floats are finest. */
export const at = (east: number, north = 0) => ({
  longitude: (east * DEGREES_PER_STEP) / 100,
  latitude: (north * DEGREES_PER_STEP) / 100,
});

export function sketchRoads(...args: Parameters<typeof sketch>) {
  const { data } = sketch(...args);
  return roadsOf({ ...data, nodes: data.nodes.map((it) => ({ ...it, longitude: it.longitude - 10 })) }, CAR);
}

export const bin = (id: string, east: number, north: number, rest = {}) => ({
  id,
  location: at(east, north),
  stopTime: 1,
  quantity: 2,
  offloadSiteId: 'S',
  ...rest,
});

/** A street runs 1 km east and takes a minute. c1 and c2 are on its north kerb, c3 on its south, and the site at its end. */
export function oneStreet(configuration = {}, vehicle = {}): any {
  return {
    configuration: { drivingSide: 'LEFT', collectionSide: 'DRIVINGSIDE_ONLY', ...configuration },
    collections: [bin('c1', 200, 10), bin('c2', 800, 10), bin('c3', 500, -10)],
    offloadSites: [{ id: 'S', location: at(1000), fixedOffloadTime: 5, offloadTimePerQuantity: 0.5 }],
    vehicles: [
      { id: 'V', startLocation: at(0), endLocation: at(1000), startTime: 0, endTime: 100, capacity: 10, ...vehicle },
    ],
  };
}

export const oneStreetRoads = (tags = {}) =>
  sketchRoads('A         B', [{ AB: { maxspeed: '80', name: 'Löng Lane', ...tags } }]);
export const ONE_STREET = [{ name: 'Löng Lane', geometry: [at(0), at(1000)], duration: 1 }];
