import type { Plan } from '../plan.js';
import { NONE, type Problem } from '../problem.js';

/** How a plan of many days serves one job. */
export interface Attendance {
  /** In order: those on which any of its tasks is done. */
  readonly days: readonly number[];
  /** Those of the vehicles that do them, each once. */
  readonly owners: readonly number[];
  /** Its days are one of its patterns. */
  readonly isOnPattern: boolean;
}

/** By job. */
export function attendanceOf({ calendar, jobs, tasks, vehicles }: Problem, plan: Plan): Attendance[] {
  const { duties, patterns } = calendar!;
  const found = jobs.map(() => ({ days: [] as number[], owners: [] as number[] }));
  const dutyOf = ({ vehicle }: Plan[number]): (typeof duties)[number] => duties[vehicles[vehicle]];
  for (const route of plan.toSorted((a, b) => dutyOf(a).day - dutyOf(b).day)) {
    const { day, owner } = dutyOf(route);
    for (const task of route.tasks) {
      const { days, owners } = found[tasks[task].job];
      if (days.at(-1) !== day) days.push(day);
      if (owner !== NONE && !owners.includes(owner)) owners.push(owner);
    }
  }
  return found.map(({ days, owners }, job) => {
    const isOnPattern = patterns[job].some((it) => it.length === days.length && it.every((day, i) => day === days[i]));
    return { days, owners, isOnPattern };
  });
}

/** The jobs that a plan serves, but on other days than a pattern's, through several owners, or on a day off. */
export function irregularJobs(problem: Problem, plan: Plan): Set<number> {
  const { calendar, tasks, vehicles } = problem;
  const irregular = new Set<number>();
  if (calendar === undefined) return irregular;
  attendanceOf(problem, plan).forEach(({ days, owners, isOnPattern }, job) => {
    if (days.length > 0 && (!isOnPattern || owners.length > 1)) irregular.add(job);
  });
  for (const route of plan) {
    if (calendar.duties[vehicles[route.vehicle]].isOff) for (const task of route.tasks) irregular.add(tasks[task].job);
  }
  return irregular;
}
