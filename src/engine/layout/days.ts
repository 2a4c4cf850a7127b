import type { Pattern } from '../calendar/calendar.js';
import { NONE, type Problem } from '../problem.js';

/** The tables of an unrolled calendar. A problem without one has a single day, and no job with visits. */
export class Days {
  readonly exist: boolean;
  readonly count: number;
  /** How many jobs and tasks there are to a day. */
  readonly jobs: number;
  readonly tasks: number;
  readonly patterns: readonly (readonly Pattern[])[];
  /** How many visits a plan makes that serves every job. */
  readonly visits: number;
  /** By job: the day of a visit; NONE for a job that has visits. */
  readonly dayOf: Int32Array;
  /** By type. One that is off has a day past the last. */
  readonly dayOfType: Int32Array;
  /** By day. */
  readonly typesOn: readonly Int32Array[];
  readonly owners: number;
  /** By vehicle. */
  readonly ownerOf: Int32Array;
  private readonly vehicleOf: Int32Array;

  constructor({ calendar, jobs, tasks, vehicles, vehicleTypes }: Problem) {
    const duties = calendar?.duties ?? vehicleTypes.map(() => ({ day: 0, isOff: false, owner: NONE }));
    this.exist = calendar !== undefined;
    this.count = calendar?.days ?? 1;
    this.patterns = calendar?.patterns ?? [];
    this.jobs = calendar?.patterns.length ?? jobs.length;
    this.tasks = tasks.length / (calendar ? calendar.days + 1 : 1);
    this.visits = calendar ? this.patterns.reduce((sum, [{ length }]) => sum + length, 0) : jobs.length;
    this.dayOf = Int32Array.from(jobs, (_, job) => (calendar ? Math.floor(job / this.jobs) - 1 : 0));
    this.dayOfType = Int32Array.from(duties, ({ day, isOff }) => (isOff ? this.count : day));
    const types = Int32Array.from(duties.keys());
    this.typesOn = Array.from({ length: this.count }, (_, day) => types.filter((it) => this.dayOfType[it] === day));
    this.ownerOf = Int32Array.from(vehicles, (type) => duties[type].owner);
    this.owners = duties.reduce((most, { owner }) => Math.max(most, owner + 1), 0);
    this.vehicleOf = new Int32Array(this.owners * this.count).fill(NONE);
    vehicles.forEach((type, vehicle) => {
      const { day, isOff, owner } = duties[type];
      if (owner !== NONE && !isOff) this.vehicleOf[owner * this.count + day] = vehicle;
    });
  }

  /** Whether it stands for its visits, rather than going on a tour itself. */
  recurs(job: number): boolean {
    return this.exist && job < this.jobs;
  }

  visitOn(job: number, day: number): number {
    return job + (day + 1) * this.jobs;
  }

  /** The job that a visit is of. */
  jobOf(visit: number): number {
    return this.exist ? visit % this.jobs : visit;
  }

  /** NONE if the owner does not work that day. */
  vehicleOn(owner: number, day: number): number {
    return this.vehicleOf[owner * this.count + day];
  }
}
