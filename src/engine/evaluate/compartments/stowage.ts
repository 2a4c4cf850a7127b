import type { CompartmentSet, GroupLimit } from '../../problem.js';
import type { Route } from '../route.js';
import { exceeds } from '../tolerance.js';
import type { Verdict } from '../verdict.js';
import type { Cargo } from './cargo.js';

/** The load of each compartment after each stop, as items are put in and taken out. A slot is a place in the set. */
export class Stowage {
  set: CompartmentSet = { compartments: [], groupLimits: [] };
  private loads = new Float64Array(0);

  constructor(
    private readonly route: Route,
    private readonly cargo: Cargo,
  ) {}

  clear(set: CompartmentSet): void {
    const size = set.compartments.length * this.cargo.dimensions.length * this.route.last;
    this.set = set;
    if (this.loads.length < size) this.loads = new Float64Array(2 * size);
    else this.loads.fill(0, 0, size);
  }

  /** Puts the item in with a sign of 1, and takes it out with -1. */
  move(item: number, slot: number, sign: 1 | -1): void {
    const { cargo, loads } = this;
    for (let k = 0; k < cargo.dimensions.length; k++) {
      const row = this.row(slot, k);
      for (let stop = cargo.from[item]; stop < cargo.until[item]; stop++) {
        loads[row + stop] += sign * cargo.amount(item, k, stop);
      }
    }
  }

  hasRoom(item: number, slot: number): boolean {
    const { cargo, loads } = this;
    for (let k = 0; k < cargo.dimensions.length; k++) {
      const capacity = this.set.compartments[slot].capacities[cargo.dimensions[k]];
      if (capacity === Infinity) continue;
      const row = this.row(slot, k);
      for (let stop = cargo.from[item]; stop < cargo.until[item]; stop++) {
        const amount = cargo.amount(item, k, stop);
        if (amount > 0 && exceeds(loads[row + stop] + amount, capacity)) return false;
      }
    }
    return true;
  }

  /** Whether every compartment is within its capacity after these stops. Given a verdict, it reports each that is not. */
  keepsCapacities(from: number, until: number, verdict?: Verdict): boolean {
    const { dimensions } = this.cargo;
    let kept = true;
    for (let stop = from; stop < until; stop++) {
      for (let slot = 0; slot < this.set.compartments.length; slot++) {
        for (let k = 0; k < dimensions.length; k++) {
          const load = this.loads[this.row(slot, k) + stop];
          const capacity = this.set.compartments[slot].capacities[dimensions[k]];
          if (!exceeds(load, capacity)) continue;
          if (verdict === undefined) return false;
          verdict.overLimit(stop, 'compartment', dimensions[k], capacity, load);
          kept = false;
        }
      }
    }
    return kept;
  }

  /** The same for the group limits. */
  keepsGroupLimits(from: number, until: number, verdict?: Verdict): boolean {
    let kept = true;
    for (const group of this.set.groupLimits) {
      const k = this.cargo.dimensions.indexOf(group.dimension);
      for (let stop = from; stop < until; stop++) {
        if (!this.route.departs(stop) && !(group.afterEveryTask && stop > 0)) continue;
        const sum = k < 0 ? 0 : this.weightedLoad(group, k, stop);
        if (!exceeds(sum, group.limit)) continue;
        if (verdict === undefined) return false;
        verdict.overLimit(stop, 'group-limit', group.dimension, group.limit, sum);
        kept = false;
      }
    }
    return kept;
  }

  private weightedLoad({ coefficients }: GroupLimit, k: number, stop: number): number {
    let sum = 0;
    for (let slot = 0; slot < coefficients.length; slot++)
      sum += coefficients[slot] * this.loads[this.row(slot, k) + stop];
    return sum;
  }

  private row(slot: number, k: number): number {
    return (slot * this.cargo.dimensions.length + k) * this.route.last;
  }
}
