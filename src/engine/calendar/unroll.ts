// The search sees each job once for every day: a **visit**, which only that day's vehicles can carry. The jobs and tasks
// themselves come first, and are never on a tour. Those of day d follow d + 1 times as far on.
import type { Plan } from '../plan.js';
import type { Demand, Filter, Problem } from '../problem.js';

export function unroll(problem: Problem): Problem {
  const { calendar, tasks, jobs, vehicleTypes } = problem;
  if (calendar === undefined) return problem;
  const copies = Array.from({ length: calendar.days + 1 }, (_, copy) => copy);
  const shifted = (filter: Filter | undefined, by: number): Filter | undefined =>
    filter && { ...filter, members: new Set(Array.from(filter.members, (task) => task + by)) };
  const overrides = new Map<unknown, Map<number, readonly Demand[]>>();
  for (const { taskOverrides: own } of vehicleTypes) {
    if (overrides.has(own)) continue;
    const entries = copies.flatMap((copy) =>
      Array.from(own, ([task, it]) => [task + copy * tasks.length, it] as const),
    );
    overrides.set(own, new Map(entries));
  }
  return {
    ...problem,
    tasks: copies.flatMap((copy) =>
      tasks.map((task) => ({
        ...task,
        job: task.job + copy * jobs.length,
        predecessors: shifted(task.predecessors, copy * tasks.length),
        successors: shifted(task.successors, copy * tasks.length),
      })),
    ),
    jobs: copies.flatMap((copy) =>
      jobs.map((job) => ({
        ...job,
        tasks: job.tasks.map((task) => task + copy * tasks.length),
        // A job's days stand or fall together.
        penalty: copy === 0 ? job.penalty : Infinity,
      })),
    ),
    vehicleTypes: vehicleTypes.map((type) => ({ ...type, taskOverrides: overrides.get(type.taskOverrides)! })),
  };
}

/** A plan of the problem as one of its unrolled form. */
export function unrollPlan({ calendar, tasks: { length }, vehicles }: Problem, plan: Plan): Plan {
  if (calendar === undefined) return plan;
  return plan.map((route) => {
    const shift = (calendar.duties[vehicles[route.vehicle]].day + 1) * length;
    return { ...route, tasks: route.tasks.map((task) => task + shift) };
  });
}

export function rollUpPlan({ calendar, tasks: { length } }: Problem, plan: Plan): Plan {
  return calendar ? plan.map((route) => ({ ...route, tasks: route.tasks.map((task) => task % length) })) : plan;
}
