import { evaluatorOf } from '../../engine/evaluate/plan.js';
import { evaluatePlan, repair } from '../../engine/index.js';
import type { Plan } from '../../engine/plan.js';
import type { Problem } from '../../engine/problem.js';
import type { Place } from '../place.js';
import { listed, quote } from '../wording.js';
import type { StopRoute } from './compile/roster.js';
import type { Source } from './compile/source.js';
import { unkeptPins } from './report/infeasibilities.js';
import { violationsOf } from './report/violations.js';

const MOST_NAMED = 10;

export function initialRoutes({ model }: Source): StopRoute[] {
  return model.vehicles
    .map(({ initialStops }, vehicle) => ({ vehicle, stops: initialStops.map(({ stop }) => stop) }))
    .filter(({ stops }) => stops.length > 0);
}

/** The routes, or else the initial stops, as a plan that breaks no rule. If its fixed stops do, that is an error. */
export function startingPlan(root: Place, source: Source, problem: Problem, routes?: readonly StopRoute[]): Plan {
  const { roster, model } = source;
  const initial = roster.planOf(initialRoutes(source));
  const given = routes ? keepingPins(root.at('routes'), source, roster.planOf(routes), initial) : initial;
  const owners = ownersOf(root, source, initial);
  const plan = given.map(({ vehicle, tasks }) => {
    const own = tasks.filter((task) => (owners.get(roster.jobOf[task]) ?? vehicle) === vehicle);
    return { vehicle, tasks: withGroupsWhole(problem, vehicle, own, owners) };
  });
  if (!root.review.errors.isEmpty) return [];

  const repaired = repair(problem, plan).plan;
  const kept = new Set(repaired.flatMap(({ tasks }) => tasks));
  for (const { vehicle, tasks } of plan) {
    const dropped = tasks.filter((task) => !kept.has(task)).map((task) => quote(model.stops[roster.stopOf[task]].id));
    if (dropped.length === 0) continue;
    const { id, path } = model.vehicles[vehicle];
    const [violation] = violationsOf(source, evaluatorOf(problem).schedule({ vehicle, tasks }));
    const place = routes ? root.at('routes', undefined, id) : root.at(path, undefined, id).at('initial_stops');
    place.warn(
      `breaks ${violation.constraint}, so these are planned afresh: ${listed(dropped.slice(0, MOST_NAMED), dropped.length)}`,
    );
  }
  refuseInfeasible(root, source, problem, repaired);
  return repaired;
}

/** A vehicle whose route does not keep its fixed stops gets its initial stops instead. */
function keepingPins(place: Place, source: Source, given: Plan, initial: Plan): Plan {
  const tasksOf = new Map(given.map(({ vehicle, tasks }) => [vehicle, tasks]));
  const restored = initial.filter(({ vehicle }) => unkeptPins(source, vehicle, tasksOf.get(vehicle) ?? []).length > 0);
  for (const { vehicle } of restored) {
    tasksOf.delete(vehicle);
    const { id } = source.model.vehicles[vehicle];
    place.warn(`does not keep the fixed stops of ${quote(id)}, so that vehicle starts from its initial stops`);
  }
  const taken = new Set(restored.flatMap(({ tasks }) => tasks));
  const others = [...tasksOf].map(([vehicle, tasks]) => ({ vehicle, tasks: tasks.filter((it) => !taken.has(it)) }));
  return [...restored, ...others];
}

/** By job: the vehicle that it is fixed on. */
function ownersOf(root: Place, source: Source, initial: Plan): Map<number, number> {
  const { roster, model } = source;
  const owners = new Map<number, number>();
  for (const { vehicle } of initial) {
    const { id, initialStops } = model.vehicles[vehicle];
    for (const { stop, path } of initialStops.filter(({ isFixed }) => isFixed)) {
      const job = roster.jobOf[roster.taskOf(vehicle, stop)];
      const owner = owners.get(job) ?? vehicle;
      owners.set(job, owner);
      if (owner === vehicle) continue;
      const message = `is fixed here, but is in a group with a stop that is fixed on ${quote(model.vehicles[owner].id)}`;
      root.at(path, undefined, id).error(message, model.stops[stop].id);
    }
  }
  return owners;
}

/** Adds the missing stops of the groups that are fixed in part, each where it breaks least, and then costs least. */
function withGroupsWhole(
  problem: Problem,
  vehicle: number,
  tasks: number[],
  owners: ReadonlyMap<number, number>,
): number[] {
  const present = new Set(tasks);
  const jobs = new Set(tasks.map((task) => problem.tasks[task].job).filter((job) => owners.has(job)));
  const rated = (route: number[]): { route: number[]; excess: number; cost: number } => {
    const { breaches, cost } = evaluatorOf(problem).judge(problem.vehicles[vehicle], route);
    const excess = breaches.reduce((sum, it) => sum + (it.kind === 'precedence' ? 1e15 : it.excess), 0);
    return { route, excess, cost };
  };
  for (const task of [...jobs].flatMap((job) => problem.jobs[job].tasks).filter((it) => !present.has(it))) {
    const trials = Array.from({ length: tasks.length + 1 }, (_, at) => rated(tasks.toSpliced(at, 0, task)));
    tasks = trials.sort((a, b) => a.excess - b.excess || a.cost - b.cost)[0].route;
  }
  return tasks;
}

function refuseInfeasible(root: Place, source: Source, problem: Problem, plan: Plan): void {
  const { stops, vehicles } = source.model;
  for (const route of evaluatePlan(problem, plan).routes) {
    const { id, path, initialStops } = vehicles[route.vehicle];
    for (const { stop, constraint, message } of violationsOf(source, route)) {
      const entry = initialStops.find((it) => stops[it.stop] === stop);
      const place = entry ? root.at(entry.path, undefined, id) : root.at(path, undefined, id).at('initial_stops');
      place.error(
        `${entry ? 'is fixed, but breaks' : 'has fixed stops that break'} ${constraint}: ${message}`,
        stop?.id,
      );
    }
  }
}
