import type { Plan, PlanSchedule, RouteSchedule } from '../plan.js';
import type { Problem } from '../problem.js';
import { Evaluator } from './evaluator.js';

const evaluators = new WeakMap<Problem, Evaluator>();

/** An evaluator's buffers are as long as the problem, so each problem keeps one. */
export function evaluatorOf(problem: Problem): Evaluator {
  let evaluator = evaluators.get(problem);
  if (evaluator === undefined) evaluators.set(problem, (evaluator = new Evaluator(problem)));
  return evaluator;
}

/** Schedules and prices a plan as it stands, whatever it breaks. */
export function evaluatePlan(problem: Problem, plan: Plan): PlanSchedule {
  const evaluator = evaluatorOf(problem);
  const used = plan.filter(({ tasks }) => tasks.length > 0).sort((a, b) => a.vehicle - b.vehicle);
  const routes = used.map((route) => evaluator.schedule(route));

  const listed = new Int32Array(problem.jobs.length);
  for (const { tasks } of used) for (const task of tasks) listed[problem.tasks[task].job]++;
  const unserved = [...problem.jobs.keys()].filter((job) => listed[job] < problem.jobs[job].tasks.length);

  const penalties = unserved.reduce((sum, job) => sum + problem.jobs[job].penalty, 0);
  const longest = routes.reduce((most, { tasks }) => Math.max(most, tasks.length), 0);
  const sharedCost = sharedCostOf(
    problem,
    longest,
    routes.reduce((bits, { surcharged }) => bits | surcharged, 0),
  );
  const cost = routes.reduce((sum, route) => sum + route.cost, sharedCost) + (penalties + (problem.baseCost ?? 0));
  return { cost, sharedCost, routes, unserved };
}

/** `surcharged` has a bit for each surcharge that any route pays. */
export function sharedCostOf(problem: Problem, mostTasks: number, surcharged: number): number {
  const { longestRouteCost = 0, surcharges = [] } = problem;
  return surcharges.reduce(
    (sum, { flatCost }, bit) => sum + flatCost * ((surcharged >> bit) & 1),
    longestRouteCost * mostTasks,
  );
}

export function idleSchedule(problem: Problem, vehicle: number): RouteSchedule {
  return evaluatorOf(problem).idleSchedule(vehicle);
}

/** Whether the type's vehicles cannot even drive from start to end in time. */
export function isStranded(problem: Problem, type: number): boolean {
  if (problem.vehicleTypes[type].commitment !== undefined) return false;
  const { breaches } = evaluatorOf(problem).judge(type, []);
  return breaches.some(({ kind }) => kind === 'tardy' || kind === 'duration');
}
