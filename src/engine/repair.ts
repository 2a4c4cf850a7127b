import { irregularJobs } from './calendar/attendance.js';
import { Commitments } from './commitments.js';
import { Referee } from './evaluate/referee.js';
import type { Plan, PlannedRoute } from './plan.js';
import { NONE, type Problem } from './problem.js';

/** One in this many of a route's offenders goes in each pass, so that a hopeless route is not evaluated per job. */
const OFFENDERS_PER_DROP = 32;
/** Finding the best start for a longer route takes too long to do after every drop. */
const LONG_ROUTE = 100;
/** The most stops evaluated for one vehicle in looking for a better order of the tasks that it owes. */
const REORDER_EFFORT = 200_000;

/**
 * Makes a plan fit to start from. Jobs that break a rule are dropped. Locked and pinned tasks stay whatever they
 * break, and their jobs' other tasks join them.
 */
export function repair(problem: Problem, plan: Plan): { plan: Plan; dropped: number[] } {
  const commitments = new Commitments(problem);
  const repairRoutes = (routes: Plan): Plan =>
    routes.filter(({ tasks }) => tasks.length > 0).map((route) => repairRoute(problem, commitments, route));
  let repaired = repairRoutes(plan);
  // A job that loses one day loses them all, which can break the routes of those in turn.
  for (let lost: Set<number>; (lost = irregularJobs(problem, repaired)).size > 0;) {
    const isKept = (task: number): boolean => !lost.has(problem.tasks[task].job);
    repaired = repairRoutes(repaired.map(({ vehicle, tasks }) => ({ vehicle, tasks: tasks.filter(isKept) })));
  }
  const jobsOf = (routes: Plan): Set<number> =>
    new Set(routes.flatMap(({ tasks }) => tasks.map((task) => problem.tasks[task].job)));
  const kept = jobsOf(repaired);
  return {
    plan: repaired.filter(({ tasks }) => tasks.length > 0),
    dropped: [...jobsOf(plan)].filter((job) => !kept.has(job)),
  };
}

function repairRoute(problem: Problem, commitments: Commitments, given: PlannedRoute): PlannedRoute {
  const { vehicle } = given;
  const type = problem.vehicles[vehicle];
  const strict = new Referee(problem);
  const compartments = given.compartments?.length === 0 ? undefined : given.compartments;
  if (strict.judge(type, given.tasks, 'full', compartments).breaches.length === 0) return given;

  const isTied = (task: number): boolean => commitments.typeOf[problem.tasks[task].job] !== NONE;
  const whole = withTiedJobsWhole(problem, commitments, given);
  const core = reorder(strict, commitments, type, whole.filter(isTied));
  const referee = new Referee(problem, [{ vehicle, tasks: core }]);
  return { vehicle, tasks: dropOffenders(referee, type, whole, isTied) ?? core };
}

/** Takes off what belongs with another vehicle, and puts this one's tied jobs on it whole, and its pairs in order. */
function withTiedJobsWhole(problem: Problem, commitments: Commitments, { vehicle, tasks }: PlannedRoute): number[] {
  const type = problem.vehicles[vehicle];
  const route = tasks.filter((task) => {
    const { job } = problem.tasks[task];
    if (commitments.holds(task) || commitments.typeOf[job] === NONE) return true;
    return commitments.typeOf[job] === type && commitments.isTorn[job] === 0;
  });
  for (const task of route.filter((task) => commitments.holds(task))) {
    const { job } = problem.tasks[task];
    const { tasks: own, order } = problem.jobs[job];
    if (order !== undefined) {
      route.push(...own.filter((other) => !route.includes(other)));
      continue;
    }
    const partner = own.find((other) => other !== task);
    if (partner === undefined || commitments.isTorn[job] === 1 || commitments.holds(partner)) continue;
    const { isPickup } = problem.tasks[partner];
    const at = route.indexOf(partner);
    if (at !== NONE && at < route.indexOf(task) === isPickup) continue;
    if (at !== NONE) route.splice(at, 1);
    route.splice(isPickup ? route.indexOf(task) : route.length, 0, partner);
  }
  return route;
}

/** Moves the tasks that are neither locked nor pinned, one at a time, while that lessens what the route breaks. */
function reorder(referee: Referee, commitments: Commitments, type: number, tasks: number[]): number[] {
  const locked = referee.problem.vehicleTypes[type].commitment?.locked.length ?? 0;
  let effort = 0;
  const excessOf = (route: number[]): number => {
    effort += route.length;
    const { breaches } = referee.judge(type, route, 'full');
    return breaches.reduce((sum, { kind, excess }) => sum + (kind === 'precedence' ? 1e30 : excess), 0);
  };
  let least = tasks.length === 0 ? 0 : excessOf(tasks);
  for (let before = Infinity; least > 0 && least < before;) {
    before = least;
    for (const task of tasks.filter((task) => !commitments.holds(task))) {
      const rest = tasks.filter((other) => other !== task);
      for (let at = locked; at <= rest.length && effort < REORDER_EFFORT; at++) {
        const moved = rest.toSpliced(at, 0, task);
        const excess = excessOf(moved);
        if (excess < least) [least, tasks] = [excess, moved];
      }
    }
  }
  return tasks;
}

/** Drops jobs until the referee accepts the route. Undefined if it will not even accept the tied tasks alone. */
function dropOffenders(
  referee: Referee,
  type: number,
  tasks: readonly number[],
  isTied: (task: number) => boolean,
): readonly number[] | undefined {
  const jobOf = (task: number): number => referee.problem.tasks[task].job;
  while (tasks.length > 0) {
    const route = tasks;
    const stops = referee
      .judge(type, route, route.length > LONG_ROUTE ? 'rough' : 'full')
      .breaches.map(({ stop }) => stop);
    if (stops.length === 0) break;
    if (route.every(isTied)) return undefined;

    const offenders = new Set<number>();
    for (const stop of stops.sort((a, b) => a - b).slice(0, Math.ceil(stops.length / OFFENDERS_PER_DROP))) {
      const isFree = (task: number): boolean => !isTied(task) && !offenders.has(jobOf(task));
      let at = Math.min(stop, route.length) - 1;
      while (at >= 0 && !isFree(route[at])) at--;
      const offender = at >= 0 ? route[at] : route.find(isFree);
      if (offender !== undefined) offenders.add(jobOf(offender));
    }
    tasks = route.filter((task) => !offenders.has(jobOf(task)));
  }
  return tasks;
}
