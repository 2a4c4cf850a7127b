import { DrayError } from '../base/errors.js';
import { Review, type Place } from '../models/place.js';
import { isObject } from '../schema/from-json.js';
import type { Revision, Scene } from './types.js';

/** Checks only that it names things of the scene. Whether the plan is a possible one is for the model to say. */
export function readRevision(
  bytes: Uint8Array,
  scene: Pick<Scene, 'vehicles' | 'tasks' | 'canPin' | 'calendar'>,
): Revision {
  const review = new Review();
  const root = review.request;
  const { routes, pins = [] } = parseObject(bytes);
  const tasksIn = (list: unknown, holder: Place, field: string): number[] =>
    listAt(holder.at(field), list).map((task, at) => indexAt(holder.at(field, at), task, scene.tasks));
  const used = new Set<string>();
  const revision = {
    routes: listAt(root.at('routes'), routes).map((route, at) => {
      const place = root.at('routes', at);
      const given = isObject(route) ? route : {};
      const vehicle = indexAt(place.at('vehicle'), given.vehicle, scene.vehicles);
      const day = scene.calendar && indexAt(place.at('day'), given.day, { length: scene.calendar.days });
      if (used.has(`${vehicle} ${day}`)) place.at('vehicle').error('must not have two routes', vehicle);
      used.add(`${vehicle} ${day}`);
      return { vehicle, day, tasks: tasksIn(given.tasks, place, 'tasks') };
    }),
    pins: tasksIn(pins, root, 'pins'),
  };
  if (revision.pins.length > 0 && !scene.canPin) root.at('pins').error('must be empty, as this model has no pins');
  if (!review.errors.isEmpty) throw new DrayError('invalid', review.findings().errors);
  return revision;
}

function parseObject(bytes: Uint8Array): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(Buffer.from(bytes).toString());
    if (isObject(json)) return json;
  } catch {
    // The same is said of any other body.
  }
  throw new DrayError('invalid', [{ path: 'body', message: 'must be a JSON object with routes and pins' }]);
}

function listAt(place: Place, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  place.error('must be a list');
  return [];
}

function indexAt(place: Place, value: unknown, { length }: { readonly length: number }): number {
  if (!(Number.isInteger(value) && (value as number) >= 0 && (value as number) < length)) {
    place.error(`must be a whole number from 0 to ${length - 1}`);
  }
  return value as number;
}
