import { NONE } from '../problem.js';

/** A set of jobs that can be added to, taken from and sampled in constant time. */
export class JobSet {
  readonly members: Int32Array;
  size = 0;
  private readonly indexOf: Int32Array;

  constructor(jobs: number) {
    this.members = new Int32Array(jobs);
    this.indexOf = new Int32Array(jobs).fill(NONE);
  }

  has(job: number): boolean {
    return this.indexOf[job] !== NONE;
  }

  add(job: number): void {
    if (this.has(job)) return;
    this.indexOf[job] = this.size;
    this.members[this.size++] = job;
  }

  delete(job: number): void {
    if (!this.has(job)) return;
    const last = this.members[--this.size];
    this.members[this.indexOf[job]] = last;
    this.indexOf[last] = this.indexOf[job];
    this.indexOf[job] = NONE;
  }

  clear(): void {
    while (this.size > 0) this.indexOf[this.members[--this.size]] = NONE;
  }

  toArray(): number[] {
    return Array.from(this.members.subarray(0, this.size));
  }
}
