import { NONE, type Problem } from './problem.js';

/** Which vehicle each locked or pinned task, and so its job, is tied to. */
export class Commitments {
  /** By job: the type that it must stay on, or NONE. */
  readonly typeOf: Int32Array;
  /** By task. */
  readonly isLocked: Uint8Array;
  readonly isPinned: Uint8Array;
  /** By job: its two tasks are held in a way that can never make it whole, so only those held are planned. */
  readonly isTorn: Uint8Array;

  constructor(private readonly problem: Problem) {
    this.typeOf = new Int32Array(problem.jobs.length).fill(NONE);
    this.isLocked = new Uint8Array(problem.tasks.length);
    this.isPinned = new Uint8Array(problem.tasks.length);
    this.isTorn = new Uint8Array(problem.jobs.length);
    problem.vehicleTypes.forEach(({ commitment }, type) => {
      for (const task of commitment?.locked ?? []) this.tie(task, type, this.isLocked);
      for (const task of commitment?.pinned ?? []) this.tie(task, type, this.isPinned);
    });
    problem.jobs.forEach(({ tasks }, job) => {
      if (tasks.length === 2 && this.isLocked[tasks[1]] === 1 && this.isLocked[tasks[0]] === 0) this.isTorn[job] = 1;
    });
  }

  holds(task: number): boolean {
    return this.isLocked[task] === 1 || this.isPinned[task] === 1;
  }

  /** The job's tasks that come after the locked ones of some route, in order. */
  openTasks(job: number): readonly number[] {
    const { tasks } = this.problem.jobs[job];
    if (this.typeOf[job] === NONE) return tasks;
    return tasks.filter((task) => (this.isTorn[job] === 1 ? this.isPinned[task] === 1 : this.isLocked[task] === 0));
  }

  /** Whether the search has any say over the job. */
  isMovable(job: number): boolean {
    return this.openTasks(job).some((task) => this.isPinned[task] === 0);
  }

  private tie(task: number, type: number, flags: Uint8Array): void {
    const { job } = this.problem.tasks[task];
    if (this.typeOf[job] !== NONE && this.typeOf[job] !== type) this.isTorn[job] = 1;
    this.typeOf[job] = type;
    flags[task] = 1;
  }
}
