import { lastValueFrom, toArray } from 'rxjs';
import { describeFault } from '../../src/base/errors.js';
import type { RunContext } from '../../src/models/model.js';
import { findModel } from '../../src/models/registry.js';
import { contextWith } from '../support/solve.js';

const kindOf = ({ model }: any) => findModel(model.configuration ? 'territory' : 'periodic');

function overTheWire(request: any) {
  const schema = kindOf(request).request;
  return schema.decode(schema.encode(schema.fromJson(request)));
}

/** Every message of a run of either model, as a client would read it. */
export async function stream(request: any, context: Partial<RunContext> = {}): Promise<any[]> {
  const kind = kindOf(request);
  const options = request.solveType === 'Evaluate' ? request.options : { maxIterations: 3000, ...request.options };
  const updates = await lastValueFrom(
    kind.solve(overTheWire({ ...request, options }), contextWith(context)).pipe(toArray()),
  );
  return updates.map(({ response }) => kind.response.decode(kind.response.encode(response)));
}

export const solve = async (...run: Parameters<typeof stream>) => (await stream(...run)).at(-1);
export const evaluate = (model: any, routes: any[]) => solve({ model, routes, solveType: 'Evaluate' });
export const frontierOf = async (model: any, rest = {}) =>
  (await solve({ model, ...rest })).frontier.map((it: any) => it.objectives);

export async function findings(request: any, context: Partial<RunContext> = {}) {
  const kind = kindOf(request);
  const { errors, warnings } = await kind.validate(kind.request.fromJson(request), contextWith(context));
  return { errors: errors.map(describeFault), warnings: warnings.map(describeFault) };
}

export const often = (frequencyType: string) => ({ frequencyType });

/** Each cycle is written as `x.x..`. */
export function custom(...cycles: string[]) {
  return {
    frequencyType: 'CUSTOM',
    allowableCycles: cycles.map((it) => ({ visitProfile: it.split('').map((day) => day === 'x') })),
  };
}

export function shift(start: number, end: number, locationId = '0') {
  const stop = { locationId, attributes: [{ dimensionId: 'time', windows: [{ start, end }] }] };
  return { shiftStart: stop, shiftEnd: stop };
}

/** Places on a line, where a km takes a minute. One van at km 0 costs 5 a day and 1 a km. Each job takes 10 minutes. */
export function line(
  jobs: Record<string, [km: number, profile?: object]>,
  weekLength = 2,
  periodLength = weekLength,
): any {
  const places = new Set([0, ...Object.values(jobs).map(([km]) => km)]);
  return {
    dimensions: {
      timeConfig: { id: 'time', measurementUnit: 'MINUTES', slackMax: 1e6 },
      distanceConfig: { id: 'km', measurementUnit: 'KILOMETRES' },
      weekLength,
      periodLength,
    },
    locations: [...places].map((x) => ({ id: `${x}`, point: { x, y: 0 } })),
    jobs: Object.entries(jobs).map(([id, [km, profile = often('ONCE_A_WEEK')]]) => ({
      id,
      penalty: 1000,
      profile,
      dropoffTask: { taskId: id, locationId: `${km}`, attributes: [{ dimensionId: 'time', quantity: 10 }] },
    })),
    vehicles: [{ id: 'van', classId: 'van', costClassId: 'van', shift: [shift(0, 480)] }],
    vehicleClasses: [
      { id: 'van', attributes: ['time', 'km'].map((dimensionId) => ({ dimensionId, transitGeneratorId: 'line' })) },
    ],
    vehicleCostClasses: [{ id: 'van', fixedCost: 5, attributes: [{ dimensionId: 'km', transitCostCoef: 1 }] }],
    transitGenerators: [{ id: 'line', planar: {} }],
  };
}

/** With no map, a leg is 1.3 times the great circle, at 30 km/h. So this is a km of driving along the equator. */
export const DEGREES_PER_KM = 180 / Math.PI / 6371 / 1.3;
export const atKm = (km: number) => ({ longitude: km * DEGREES_PER_KM, latitude: 0 });

/** T1 lives at km 0 and T2 at km 30, and a km takes a minute. Weekly visits take 20 minutes. Only distance has a price. */
export function twoHomes(visits: Record<string, number>, configuration = {}): any {
  return {
    configuration: { weekLength: 2, periodLength: 2, timeCoef: 0.5, timeCostCoef: 0, ...configuration },
    visits: Object.entries(visits).map(([id, km]) => ({
      id,
      location: atKm(km),
      visitTime: 20,
      profile: often('ONCE_A_WEEK'),
    })),
    territories: [0, 30].map((km, at) => ({
      id: `T${at + 1}`,
      location: atKm(km),
      dailyStartTime: [0],
      dailyEndTime: [480],
    })),
  };
}
