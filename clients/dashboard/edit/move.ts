import type { PlanView, Revision, Scene } from '../contract.js';

type Routes = Revision['routes'];

/** `after` is a task of that vehicle's route. Without it, the stop comes first. */
export interface Destination {
  readonly vehicle: number;
  readonly after?: number;
}

export function routesOf({ routes }: PlanView): Routes {
  return routes.map(({ vehicle, visits }) => ({ vehicle, tasks: visits.flatMap(({ task }) => task ?? []) }));
}

/** The tasks that ride with this one, and itself. */
export function unitOf({ tasks }: Pick<Scene, 'tasks'>, task: number): number[] {
  return [...tasks.keys()].filter((other) => tasks[other].unit === tasks[task].unit);
}

/**
 * Moves a task, or with no destination leaves it out. To another vehicle its whole unit goes. Within a route, only those
 * tasks go too that would otherwise be on the wrong side of it. A loading joins the last visit to its depot before it.
 */
export function moveTask(scene: Pick<Scene, 'tasks'>, routes: Routes, task: number, destination?: Destination): Routes {
  const { tasks } = scene;
  const unit = unitOf(scene, task);
  const without = (gone: readonly number[]): Routes =>
    routes.map(({ vehicle, tasks: own }) => ({ vehicle, tasks: own.filter((it) => !gone.includes(it)) }));
  if (destination === undefined) return without(unit).filter((route) => route.tasks.length > 0);

  const { vehicle, after } = destination;
  const target = routes.find((route) => route.vehicle === vehicle)?.tasks ?? [];
  const cut = Math.max(after === undefined ? 0 : target.indexOf(after) + 1, earliestPlace(scene, target));
  const [head, tail] = [target.slice(0, cut), target.slice(cut)];
  const ordered = inOrder(scene, unit, routes);
  const isWithin = unit.every((it) => target.includes(it));
  const isLoading = (it: number): boolean => tasks[it].kind === 'loading';
  const movers = ordered.filter((other) => {
    if (!isWithin || other === task) return true;
    if (tasks[other].hold) return false;
    if (needs(scene, task, other)) return isLoading(other) || tail.includes(other);
    return needs(scene, other, task) && head.includes(other);
  });

  const stays = (it: number): boolean => !movers.includes(it);
  const front = head.filter(stays);
  for (const loading of movers.filter(isLoading)) {
    const fellow = front.findLastIndex((it) => isLoading(it) && tasks[it].site === tasks[loading].site);
    const afterDone = front.findLastIndex((it) => tasks[it].hold === 'done') + 1;
    front.splice(Math.max(fellow + 1, afterDone), 0, loading);
  }
  const route = { vehicle, tasks: [...front, ...movers.filter((it) => !isLoading(it)), ...tail.filter(stays)] };
  return [...without(movers).filter((it) => it.vehicle !== vehicle && it.tasks.length > 0), route].sort(
    (a, b) => a.vehicle - b.vehicle,
  );
}

/** Nothing goes before what is done, or amid the first loading. */
function earliestPlace({ tasks }: Pick<Scene, 'tasks'>, route: readonly number[]): number {
  const firstStop = route.findIndex((task) => tasks[task].kind !== 'loading');
  return Math.max(firstStop, route.findLastIndex((task) => tasks[task].hold === 'done') + 1);
}

/** Whether `later` must come after `earlier`, directly or through others. */
function needs({ tasks }: Pick<Scene, 'tasks'>, later: number, earlier: number): boolean {
  const found = new Set(tasks[later].needs);
  for (const task of found) for (const next of tasks[task].needs ?? []) found.add(next);
  return found.has(earlier);
}

/** As they are planned now, or else in an order that keeps their needs. */
function inOrder({ tasks }: Pick<Scene, 'tasks'>, unit: readonly number[], routes: Routes): number[] {
  const planned = routes.flatMap((route) => route.tasks.filter((task) => unit.includes(task)));
  const ordered = new Set<number>();
  const add = (task: number): void => {
    if (ordered.has(task)) return;
    tasks[task].needs?.forEach(add);
    ordered.add(task);
  };
  [...planned, ...unit].forEach(add);
  return [...ordered];
}
