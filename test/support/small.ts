import { lastValueFrom, toArray } from 'rxjs';
import { describeFault } from '../../src/base/errors.js';
import type { RunContext } from '../../src/models/model.js';
import { findModel } from '../../src/models/registry.js';
import { Random } from './random.js';
import { contextWith } from './solve.js';

export const PLENTY = 2 ** 31 - 1;

export function point(id: string, x: number, y: number, fields: object = {}): any {
  return { id, x, y, ...fields };
}

export function within(windowStart: number, windowEnd: number) {
  return { windowStart, windowEnd };
}

export function tour(points: any[], fields: object = {}): any {
  return { points, distancetype: 'Euclidean', ...fields };
}

/** Three vehicles of 10 at the depot D, which is at the origin. */
export function fleet(points: any[], fields: object = {}): any {
  return tour(points, { depot: point('D', 0, 0), NumberOfVehicles: 3, VehicleCapacity: 10, ...fields });
}

/** Points scattered over a square of side 200 around the origin. */
export function scattered(count: number, fields: (random: Random) => object = () => ({})): any[] {
  const random = new Random(count);
  return Array.from({ length: count }, (_, i) =>
    point(`p${i}`, 200 * random.fraction() - 100, 200 * random.fraction() - 100, fields(random)),
  );
}

export function bytesOf(name: string, request: object): Uint8Array {
  const schema = findModel(name).request;
  return schema.encode(schema.fromJson(request));
}

/** Every update of a run, with its response as a client would read it. */
export async function updates(name: string, request: object, context: Partial<RunContext> = {}): Promise<any[]> {
  const kind = findModel(name);
  const run = kind.solve(kind.request.decode(bytesOf(name, request)), contextWith(context));
  return (await lastValueFrom(run.pipe(toArray()))).map((update) => ({
    ...update,
    response: kind.response.decode(kind.response.encode(update.response)),
  }));
}

export async function answer(...run: Parameters<typeof updates>): Promise<any> {
  return (await updates(...run)).at(-1).response;
}

export async function findings(name: string, request: object, context: Partial<RunContext> = {}) {
  const kind = findModel(name);
  const { errors, warnings } = await kind.validate(kind.request.decode(bytesOf(name, request)), contextWith(context));
  return { errors: errors.map(describeFault), warnings: warnings.map(describeFault) };
}

export function sequencesOf(response: any): string[][] {
  return response.tour ? [response.tour] : response.routes.map(({ sequence }: any) => sequence);
}

/** Each route's points, in alphabetical order, as `['PR', 'Q']`. */
export function groupsOf(response: any): string[] {
  return sequencesOf(response)
    .map((sequence) => sequence.slice(1, -1).sort().join(''))
    .sort();
}
