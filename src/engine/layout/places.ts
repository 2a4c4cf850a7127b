import { NONE, type Problem } from '../problem.js';

/**
 * The rows of the leg tables: the locations that are used, and then again those where a shift ends, because a
 * vehicle spends nothing on calling at those.
 */
export class Places {
  /** By place; NONE for the end of an open route. */
  readonly locations: Int32Array;
  /** The places from here on are shift ends. */
  readonly firstEnd: number;
  private readonly byLocation: Int32Array;
  private readonly ends = new Map<number, number>();

  constructor(problem: Problem) {
    const used = new Set<number>();
    for (const { start } of problem.vehicleTypes) used.add(start.location);
    for (const { location } of problem.tasks) used.add(location);
    this.firstEnd = used.size;
    for (const { end } of problem.vehicleTypes) {
      const location = end?.location ?? NONE;
      if (!this.ends.has(location)) this.ends.set(location, this.firstEnd + this.ends.size);
    }
    this.locations = Int32Array.from([...used, ...this.ends.keys()]);
    this.byLocation = new Int32Array(problem.locations.length).fill(NONE);
    for (let place = 0; place < this.firstEnd; place++) this.byLocation[this.locations[place]] = place;
  }

  of(location: number): number {
    return this.byLocation[location];
  }

  ofEnd(location: number | undefined): number {
    return this.ends.get(location ?? NONE) ?? NONE;
  }
}
