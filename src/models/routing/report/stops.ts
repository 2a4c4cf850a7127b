import type { RouteSchedule } from '../../../engine/plan.js';
import type { Catalogue } from '../catalogue.js';

export function taskIdAt({ tasks, vehicles }: Catalogue, route: RouteSchedule, stop: number): string {
  if (stop === 0) return `Shift-start:${vehicles.ids[route.vehicle]}`;
  return stop > route.tasks.length ? `Shift-end:${vehicles.ids[route.vehicle]}` : tasks.ids[route.tasks[stop - 1]];
}

export function jobIdAt({ tasks, jobs, vehicles }: Catalogue, route: RouteSchedule, stop: number): string {
  const isShift = stop === 0 || stop > route.tasks.length;
  return isShift ? `Shift:${vehicles.ids[route.vehicle]}` : jobs.ids[tasks.items[route.tasks[stop - 1]].job];
}
