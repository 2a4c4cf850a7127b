import type { Job, Problem } from '../problem.js';
import type { Variants } from './variants.js';

/** Whether a capacity dimension is a level: the shift start's quantity plus those of the tasks done, on any vehicle. */
export function isLevel({ dimensions, vehicleTypes, tasks }: Problem, variants: Variants, d: number): boolean {
  return (
    dimensions[d].hasNoPreload === true &&
    vehicleTypes.every(
      (type) => type.dimensions[d].taskCoef === 1 && type.compartments === undefined && !type.commitment?.locked.length,
    ) &&
    tasks.every(({ demands }, task) => variants.demands(task, d).every((it) => it.quantity === demands[d].quantity))
  );
}

/** Whether a job surely unloads nothing on a level but what it has loaded itself, in whatever order its tasks come. */
export function unloadsOnlyItsOwn(problem: Problem, { tasks, order }: Job, d: number): boolean {
  const quantityOf = (task: number): number => problem.tasks[task].demands[d].quantity;
  if (order === undefined) return quantityOf(tasks[0]) >= 0 && tasks.reduce((sum, it) => sum + quantityOf(it), 0) >= 0;

  // Each unloading draws on what the tasks that must come before it have loaded, and no other has drawn on.
  const left = new Map(tasks.map((task) => [task, Math.max(0, quantityOf(task))]));
  return tasks.every((task) => {
    let owed = -quantityOf(task);
    const before = new Set([task]);
    for (const other of before) {
      if (owed <= 0) break;
      const drawn = Math.min(owed, left.get(other) ?? 0);
      left.set(other, (left.get(other) ?? 0) - drawn);
      owed -= drawn;
      for (const [earlier, later] of order) if (later === other) before.add(earlier);
    }
    return owed <= 0;
  });
}
