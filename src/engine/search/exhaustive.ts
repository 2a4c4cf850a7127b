import type { Layout } from '../layout/layout.js';
import type { Plan, PlannedRoute } from '../plan.js';

const MOST_TASKS = 7;
/** The most stops evaluated, by a rough count, for which trying everything is still quick. */
const MOST_WORK = 3_000_000;

/** The cheapest order for one set of jobs on one type. */
interface Option {
  readonly cost: number;
  readonly tasks: readonly number[];
}

export function isTiny({ visits, depotPickup, problem, profiles }: Layout): boolean {
  const tasks = visits.length + depotPickup.filter((pickup) => pickup >= 0).length;
  if (tasks > MOST_TASKS) return false;
  let orders = 1;
  for (let n = 1; n <= tasks; n++) orders = 1 + n * orders;
  const stops = profiles.reduce((sum, { type }) => sum + tasks + (type.commitment?.locked.length ?? 0), 0);
  return orders * stops * Math.max(1, problem.dimensions.length / 3) <= MOST_WORK;
}

/** The optimal plan of a tiny problem, by trying every route on every type. Undefined if it is interrupted. */
export function searchExhaustively(layout: Layout, isOver: () => boolean): Plan | undefined {
  const { problem, commitments } = layout;
  const jobs = [...problem.jobs.keys()].filter((job) => commitments.openTasks(job).length > 0);
  // By set of jobs, as bits: the cheapest way to do exactly those with the vehicles looked at so far.
  let best = new Map<number, { cost: number; plan: PlannedRoute[] }>([[0, { cost: 0, plan: [] }]]);
  const options = new Map<number, Map<number, Option>>();
  const seen = new Map<number, number>();
  for (const [vehicle, type] of problem.vehicles.entries()) {
    seen.set(type, (seen.get(type) ?? 0) + 1);
    if ((seen.get(type) ?? 0) > Math.max(1, jobs.length)) continue;
    const routes = options.get(type) ?? routesOf(layout, type, jobs, isOver);
    if (routes === undefined) return undefined;
    options.set(type, routes);
    const extended: typeof best = new Map();
    for (const [done, { cost, plan }] of best) {
      for (const [set, route] of routes) {
        // On a tie the earlier vehicle keeps the work.
        const rival = extended.get(done | set)?.cost ?? Infinity;
        if ((done & set) !== 0 || !(cost + route.cost < rival || (set === 0 && cost + route.cost === rival))) continue;
        extended.set(done | set, { cost: cost + route.cost, plan: [...plan, { vehicle, tasks: route.tasks }] });
      }
    }
    best = extended;
  }
  const priced = [...best].map(([set, { cost, plan }]) => ({
    plan,
    cost,
    penalty: jobs.reduce((sum, job, bit) => sum + (set & (1 << bit) ? 0 : layout.penalty[job]), 0),
  }));
  return (
    priced.filter(({ penalty }) => penalty < Infinity).sort((a, b) => a.cost - b.cost + (a.penalty - b.penalty))[0]
      ?.plan ?? []
  );
}

function routesOf(
  layout: Layout,
  type: number,
  jobs: readonly number[],
  isOver: () => boolean,
): Map<number, Option> | undefined {
  const profile = layout.profiles[type];
  const route = [...(profile.type.commitment?.locked ?? [])];
  const tasksOf = jobs.map((job) => (layout.mayCarry(profile, job) ? layout.commitments.openTasks(job) : []));
  const placed = jobs.map(() => 0);
  const routes = new Map<number, Option>();

  const extend = (begun: number, finished: number): boolean => {
    if (route.length === 0) routes.set(0, { cost: 0, tasks: [] });
    else if (begun === finished) {
      const { cost, breaches } = layout.referee.judge(type, route, 'hasty');
      if (breaches.length === 0 && cost < (routes.get(begun)?.cost ?? Infinity))
        routes.set(begun, { cost, tasks: [...route] });
      if (isOver()) return false;
    }
    return tasksOf.every((tasks, bit) => {
      if (placed[bit] === tasks.length) return true;
      route.push(tasks[placed[bit]++]);
      const isComplete = extend(begun | (1 << bit), placed[bit] === tasks.length ? finished | (1 << bit) : finished);
      placed[bit]--;
      route.pop();
      return isComplete;
    });
  };
  return extend(0, 0) ? routes : undefined;
}
