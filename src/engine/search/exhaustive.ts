import { sharedCostOf } from '../evaluate/plan.js';
import type { Layout } from '../layout/layout.js';
import type { Plan } from '../plan.js';
import { MOST_SURCHARGES } from '../problem.js';

const MOST_TASKS = 7;
/** The most stops evaluated, by a rough count, for which trying everything is still quick. */
const MOST_WORK = 3_000_000;

/** The cheapest way to do one set of jobs, among those that bring the same shared costs. */
interface Option {
  /** The jobs, and the surcharges paid, as bits. */
  readonly set: number;
  readonly surcharged: number;
  /** The most tasks on a route, if that has a price. */
  readonly longest: number;
  readonly cost: number;
  readonly routes: readonly (readonly number[])[];
}

const NOTHING: Option = { set: 0, surcharged: 0, longest: 0, cost: 0, routes: [] };

function keyOf({ set, surcharged, longest }: Option): number {
  return (longest * 2 ** MOST_SURCHARGES + surcharged) * 2 ** MOST_TASKS + set;
}

export function isTiny({ visits, depotPickup, problem, profiles }: Layout): boolean {
  const tasks = visits.length + depotPickup.filter((pickup) => pickup >= 0).length;
  // Enforced clusters are a rule on how plans are made, not on what they are.
  if (tasks > MOST_TASKS || problem.clustering?.isEnforced || problem.calendar) return false;
  let orders = 1;
  for (let n = 1; n <= tasks; n++) orders = 1 + n * orders;
  const stops = profiles.reduce((sum, { type }) => sum + tasks + (type.commitment?.locked.length ?? 0), 0);
  return orders * stops * Math.max(1, problem.dimensions.length / 3) <= MOST_WORK;
}

/** The optimal plan of a tiny problem, by trying every route on every type. Undefined if it is interrupted. */
export function searchExhaustively(layout: Layout, isOver: () => boolean): Plan | undefined {
  const { problem, commitments } = layout;
  const jobs = [...problem.jobs.keys()].filter((job) => commitments.openTasks(job).length > 0);
  const vehicles: number[] = [];
  const seen = new Map<number, number>();
  let best = [NOTHING];
  const options = new Map<number, Option[]>();
  for (const [vehicle, type] of problem.vehicles.entries()) {
    seen.set(type, (seen.get(type) ?? 0) + 1);
    if ((seen.get(type) ?? 0) > Math.max(1, jobs.length)) continue;
    const routes = options.get(type) ?? routesOf(layout, type, jobs, isOver);
    if (routes === undefined) return undefined;
    options.set(type, routes);
    vehicles.push(vehicle);
    best = withOneMoreVehicle(best, routes);
  }
  const priced = best.map(({ set, surcharged, longest, cost, routes }) => ({
    plan: routes.map((tasks, i) => ({ vehicle: vehicles[i], tasks })),
    cost: cost + sharedCostOf(problem, longest, surcharged),
    penalty: jobs.reduce((sum, job, bit) => sum + (set & (1 << bit) ? 0 : layout.penalty[job]), 0),
  }));
  return (
    priced.filter(({ penalty }) => penalty < Infinity).sort((a, b) => a.cost - b.cost + (a.penalty - b.penalty))[0]
      ?.plan ?? []
  );
}

function withOneMoreVehicle(options: readonly Option[], routes: readonly Option[]): Option[] {
  const extended = new Map<number, Option>();
  for (const done of options) {
    for (const route of routes) {
      if ((done.set & route.set) !== 0) continue;
      const both = {
        set: done.set | route.set,
        surcharged: done.surcharged | route.surcharged,
        longest: Math.max(done.longest, route.longest),
        cost: done.cost + route.cost,
        routes: done.routes,
      };
      // On a tie the earlier vehicle keeps the work.
      const rival = extended.get(keyOf(both))?.cost ?? Infinity;
      if (both.cost < rival || (route.set === 0 && both.cost === rival))
        extended.set(keyOf(both), { ...both, routes: [...done.routes, ...route.routes] });
    }
  }
  return [...extended.values()];
}

function routesOf(layout: Layout, type: number, jobs: readonly number[], isOver: () => boolean): Option[] | undefined {
  const { problem, commitments, referee } = layout;
  const profile = layout.profiles[type];
  const route = [...(profile.type.commitment?.locked ?? [])];
  const tasksOf = jobs.map((job) => (layout.mayCarry(profile, job) ? commitments.openTasks(job) : []));
  const placed = jobs.map(() => 0);
  const routes = new Map<number, Option>();

  const note = (set: number): void => {
    const { cost, breaches, surcharged } = referee.judge(type, route, 'hasty');
    if (breaches.length > 0) return;
    const option = {
      set,
      surcharged,
      longest: problem.longestRouteCost ? route.length : 0,
      cost,
      routes: [[...route]],
    };
    if (cost < (routes.get(keyOf(option))?.cost ?? Infinity)) routes.set(keyOf(option), option);
  };
  const mayComeNext = (bit: number, task: number): boolean => {
    const { order } = problem.jobs[jobs[bit]];
    if (order === undefined) return task === tasksOf[bit][placed[bit]];
    return !route.includes(task) && order.every(([earlier, later]) => later !== task || route.includes(earlier));
  };
  const extend = (begun: number, finished: number): boolean => {
    if (route.length === 0) routes.set(keyOf(NOTHING), { ...NOTHING, routes: [[]] });
    else if (begun === finished) {
      note(begun);
      if (isOver()) return false;
    }
    return tasksOf.every((tasks, bit) =>
      tasks.every((task) => {
        if (!mayComeNext(bit, task)) return true;
        route.push(task);
        const isComplete = extend(
          begun | (1 << bit),
          ++placed[bit] === tasks.length ? finished | (1 << bit) : finished,
        );
        placed[bit]--;
        route.pop();
        return isComplete;
      }),
    );
  };
  return extend(0, 0) ? [...routes.values()] : undefined;
}
