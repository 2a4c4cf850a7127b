import type { Call, Demand, Problem } from '../problem.js';

/** Every form that a task or location takes on some vehicle type. The search's tables must allow for them all. */
export class Variants {
  private readonly taskOverrides = new Map<number, Set<readonly Demand[]>>();
  private readonly locationOverrides = new Map<number, Set<readonly Call[]>>();

  constructor(private readonly problem: Problem) {
    for (const type of problem.vehicleTypes) {
      for (const [task, demands] of type.taskOverrides) {
        this.taskOverrides.set(task, (this.taskOverrides.get(task) ?? new Set<readonly Demand[]>()).add(demands));
      }
      for (const [location, calls] of type.locationOverrides) {
        const known = this.locationOverrides.get(location) ?? new Set<readonly Call[]>();
        this.locationOverrides.set(location, known.add(calls));
      }
    }
  }

  demands(task: number, dimension: number): Demand[] {
    const own = this.problem.tasks[task].demands[dimension];
    const others = this.taskOverrides.get(task);
    return others === undefined ? [own] : [...new Set([own, ...[...others].map((it) => it[dimension])])];
  }

  calls(location: number, dimension: number): Call[] {
    const own = this.problem.locations[location].calls[dimension];
    const others = this.locationOverrides.get(location);
    return others === undefined ? [own] : [...new Set([own, ...[...others].map((it) => it[dimension])])];
  }
}

export function leastOf<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let least = Infinity;
  for (const item of items) least = Math.min(least, valueOf(item));
  return least;
}

export function mostOf<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  return -leastOf(items, (item) => -valueOf(item));
}
