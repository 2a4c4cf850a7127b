import { expect } from 'vitest';
import { describeFault } from '../../../../src/base/errors.js';
import { DEFAULT_MODEL_LIMITS, type ModelLimits } from '../../../../src/models/model.js';
import { Review } from '../../../../src/models/place.js';
import { readRequest } from '../../../../src/models/stops/input/index.js';
import { stopsRequestSchema } from '../../../../src/schema/stops.js';

export const HERE = { lon: 7, lat: 51 };
/** 2030-01-01T00:00:00Z: 60 years of 365 days, and 15 leap days. */
export const MIDNIGHT = (60 * 365 + 15) * 86_400;

export const at = (hour: number) => `2030-01-01T${String(hour).padStart(2, '0')}:00:00Z`;
export const stop = (id: string, fields: object = {}) => ({ id, location: HERE, ...fields });
export const van = (id: string, fields: object = {}) => ({ id, speed: 10, start_time: at(8), ...fields });
export const square = (size: number, cell = (from: number, to: number): unknown => 10 * from + to) =>
  Array.from({ length: size }, (_, from) => Array.from({ length: size }, (_, to) => cell(from, to)));

/** Stops a, b and c and vehicles v and w, each with any fields under its id. Other fields go to the top. */
export function small({ a, b, c, v, w, ...top }: Record<string, any> = {}) {
  return { stops: [stop('a', a), stop('b', b), stop('c', c)], vehicles: [van('v', v), van('w', w)], ...top };
}

interface Extras {
  settings?: Record<string, string>;
  request?: object;
  limits?: Partial<ModelLimits>;
  hasRoads?: boolean;
}

export function read(input: unknown, { settings = {}, request, limits, hasRoads }: Extras = {}) {
  const review = new Review();
  const message = stopsRequestSchema.fromJson({
    input: typeof input === 'string' ? input : JSON.stringify(input),
    settings: Object.entries(settings).map(([name, value]) => ({ name, value })),
    ...request,
  });
  const reading = readRequest(message, { ...DEFAULT_MODEL_LIMITS, ...limits }, review, hasRoads);
  const { errors, warnings } = review.findings();
  expect(reading === undefined).toBe(errors.length > 0);
  return { reading, errors: errors.map(describeFault), warnings: warnings.map(describeFault) };
}

/** For an input with no fault of any kind. */
export function modelOf(input: unknown, extras?: Extras) {
  const { reading, errors, warnings } = read(input, extras);
  expect([...errors, ...warnings]).toEqual([]);
  return reading!.model;
}
