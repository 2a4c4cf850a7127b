// The places on a route that a stop can be moved to.
import type { Point, Route, Scene } from '../contract.js';
import type { Board } from '../plan/board.js';
import { callsOf } from '../plan/routes.js';
import type { Destination } from './move.js';

export interface Place {
  readonly after?: number;
  readonly label: string;
  /** How much further it would make the route, as the crow flies. */
  readonly detour: number;
}

export function placesOn(scene: Scene, route: Route | undefined, task: number): Place[] {
  if (!route) return [{ label: 'First', detour: 0 }];
  const calls = callsOf(scene, route).filter(({ tasks }) => tasks[0] !== task);
  const pointAt = (at: number): Point | undefined => calls[at] && scene.sites[calls[at].visit.site].point;
  const own = scene.sites[scene.tasks[task].site].point;
  const firstStop = calls.findIndex(({ number }) => number !== undefined);
  const lastDone = calls.findLastIndex(({ tasks }) => tasks.some((it) => scene.tasks[it].hold === 'done'));
  const placeAfter = (at: number, label: string): Place => {
    const [from, to] = [pointAt(at), pointAt(at + 1)];
    const detour = apart(scene, from, own) + apart(scene, own, to) - apart(scene, from, to);
    return { after: calls[at]?.tasks.at(-1), label, detour };
  };
  const first = lastDone < firstStop || lastDone === -1 ? [placeAfter(firstStop - 1, 'First')] : [];
  const later = calls.flatMap(({ tasks, number, name }, at) => {
    if (firstStop === -1 || at < firstStop || at < lastDone || tasks.length === 0) return [];
    return placeAfter(at, number === undefined ? 'After reloading' : `After ${number}. ${name}`);
  });
  return [...first, ...later];
}

/** Which of the places a task is in now; -1 if it is not on that route. */
export function currentPlace(scene: Scene, places: readonly Place[], route: Route | undefined, task: number): number {
  const tasks = route ? callsOf(scene, route).flatMap((call) => call.tasks) : [];
  if (!tasks.includes(task)) return -1;
  const before = tasks[tasks.indexOf(task) - 1];
  return Math.max(
    0,
    places.findIndex(({ after }) => after === before),
  );
}

/** The place before or after its own, if there is one. */
export function nextPlace(board: Board, task: number, step: -1 | 1): Destination | undefined {
  const route = board.places.value.get(task)?.route;
  if (!route || board.scene.tasks[task].hold) return undefined;
  const places = placesOn(board.scene, route, task);
  const place = places[currentPlace(board.scene, places, route, task) + step] as Place | undefined;
  return place && { vehicle: route.vehicle, after: place.after };
}

function apart({ ground }: Scene, a: Point | undefined, b: Point | undefined): number {
  if (!a || !b) return 0;
  const squeeze = ground === 'globe' ? Math.cos((a[1] * Math.PI) / 180) : 1;
  return Math.hypot((a[0] - b[0]) * squeeze, a[1] - b[1]);
}
