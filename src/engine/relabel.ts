import type { Plan } from './plan.js';
import { NONE, type Problem } from './problem.js';

/**
 * The search treats the vehicles of a type as one, but drivers are not. This gives each route to the vehicle that had
 * most of its tasks in an earlier plan, and the rest to the first vehicles that are free.
 */
export function relabel(problem: Problem, plan: Plan, earlier: Plan): Plan {
  const hadTask = new Int32Array(problem.tasks.length).fill(NONE);
  for (const { vehicle, tasks } of earlier) for (const task of tasks) hadTask[task] = vehicle;
  const claims = plan.flatMap(({ vehicle: own, tasks }, route) => {
    const shared = new Map<number, number>();
    for (const task of tasks) {
      const vehicle = hadTask[task];
      if (vehicle !== NONE && problem.vehicles[vehicle] === problem.vehicles[own])
        shared.set(vehicle, (shared.get(vehicle) ?? 0) + 1);
    }
    return [...shared].map(([vehicle, count]) => ({ route, vehicle, count }));
  });

  const vehicleOf = new Map<number, number>();
  const taken = new Set<number>();
  for (const { route, vehicle } of claims.sort((a, b) => b.count - a.count)) {
    if (vehicleOf.has(route) || taken.has(vehicle)) continue;
    vehicleOf.set(route, vehicle);
    taken.add(vehicle);
  }
  const free = problem.vehicleTypes.map((): number[] => []);
  for (let vehicle = problem.vehicles.length - 1; vehicle >= 0; vehicle--) {
    if (!taken.has(vehicle)) free[problem.vehicles[vehicle]].push(vehicle);
  }
  return plan.map((it, route) => ({
    ...it,
    vehicle: vehicleOf.get(route) ?? free[problem.vehicles[it.vehicle]].pop() ?? it.vehicle,
  }));
}
