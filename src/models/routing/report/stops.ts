import type { RouteSchedule } from '../../../engine/plan.js';
import type { Catalogue } from '../catalogue.js';

export function taskIdAt(catalogue: Catalogue, route: RouteSchedule, stop: number): string {
  const { tasks } = catalogue;
  if (stop === 0) return `Shift-start:${catalogue.vehicleId(route.vehicle)}`;
  return stop > route.tasks.length
    ? `Shift-end:${catalogue.vehicleId(route.vehicle)}`
    : tasks.ids[route.tasks[stop - 1]];
}

export function jobIdAt(catalogue: Catalogue, route: RouteSchedule, stop: number): string {
  const { tasks, jobs } = catalogue;
  const isShift = stop === 0 || stop > route.tasks.length;
  return isShift ? `Shift:${catalogue.vehicleId(route.vehicle)}` : jobs.ids[tasks.items[route.tasks[stop - 1]].job];
}
