import { allows, NONE, type CompartmentSet } from '../../problem.js';
import { Cargo } from '../compartments/cargo.js';
import { Stowage } from '../compartments/stowage.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** How many times a job is tried in a compartment before the hunt for an assignment is given up. */
export const COMPARTMENT_STEP_LIMIT = 100_000;
/** A hasty verdict allows this many steps for each job. It tries the same order, so a full one finds what it finds. */
const HASTY_STEPS_PER_JOB = 24;

/** Each job rides in one compartment that it allows, within capacities and group limits. */
export class CompartmentRule implements Rule {
  private readonly cargo: Cargo;
  private readonly stowage: Stowage;
  /** By item. */
  private readonly slots: number[] = [];
  /** The items whose compartment was not given, in route order. */
  private readonly loose: number[] = [];
  /** By place in `loose`: the first stop whose loads depend on that item or a later one. */
  private readonly settledUntil: number[] = [];
  /** By place in `loose`: whether all earlier items are off the vehicle before this or any later one comes on. */
  private readonly startsAfresh: boolean[] = [];
  private looseCount = 0;
  private stepsLeft = 0;

  constructor(private readonly route: Route) {
    this.cargo = new Cargo(route);
    this.stowage = new Stowage(route, this.cargo);
  }

  check(route: Route, verdict: Verdict): void {
    const { cargo, stowage } = this;
    const set = route.type.compartments;
    if (set === undefined) return this.refuseGiven(verdict);
    cargo.read();
    stowage.clear(set);
    this.stowGiven(set, verdict);

    const isGiven = route.givenCompartments.length >= route.last - 1;
    const steps = Math.min(
      COMPARTMENT_STEP_LIMIT,
      verdict.rigour === 'full' ? Infinity : HASTY_STEPS_PER_JOB * (cargo.count + 8),
    );
    this.stepsLeft = steps;
    if (isGiven || !this.stowLoose(true)) {
      // Given compartments may break a limit that no choice for the others can mend. Those still need room.
      if (!isGiven && !(this.looseCount < cargo.count && this.stowLoose(false))) return this.giveUp(verdict, steps);
      stowage.keepsCapacities(0, route.last, verdict);
      stowage.keepsGroupLimits(0, route.last, verdict);
    }
    if (verdict.details === undefined) return;
    for (let stop = 1; stop < route.last; stop++) {
      const slot = cargo.itemAt[stop] === NONE ? NONE : this.slots[cargo.itemAt[stop]];
      if (slot !== NONE) verdict.details.compartments[stop - 1] = set.compartments[slot].index;
    }
  }

  private refuseGiven(verdict: Verdict): void {
    this.route.givenCompartments.forEach((given, position) => {
      if (given !== NONE) verdict.forbidden(position + 1, 'compartment-relation');
    });
  }

  private stowGiven(set: CompartmentSet, verdict: Verdict): void {
    const { cargo } = this;
    const given = this.route.givenCompartments;
    this.looseCount = 0;
    for (let item = 0; item < cargo.count; item++) {
      const first = cargo.firstStop[item];
      const second = cargo.secondStop[item];
      this.slots[item] = NONE;
      if (first > given.length) {
        this.loose[this.looseCount++] = item;
        continue;
      }
      const index = given[first - 1] === NONE ? (given[second - 1] ?? NONE) : given[first - 1];
      const slot = (this.slots[item] = set.compartments.findIndex((compartment) => compartment.index === index));
      if (slot !== NONE) this.stowage.move(item, slot, 1);
      if (slot !== NONE && allows(cargo.jobs[item].compartments, index)) continue;
      const kind = index === NONE ? 'compartment' : 'compartment-relation';
      verdict.forbidden(first, kind);
      if (second !== first) verdict.forbidden(second, kind);
    }
  }

  /** Finds the first assignment, backtracking over jobs in route order and compartments in the set's. */
  private stowLoose(strict: boolean): boolean {
    const { cargo, stowage, slots, loose, settledUntil } = this;
    const { compartments } = stowage.set;
    this.findIndependentParts();
    if (strict && !this.holds(0, settledUntil[0])) return false;

    let at = 0;
    while (at < this.looseCount) {
      const item = loose[at];
      if (slots[item] !== NONE) stowage.move(item, slots[item], -1);
      let slot = slots[item] + 1;
      slots[item] = NONE;
      for (; slot < compartments.length && slots[item] === NONE && this.stepsLeft > 0; slot++) {
        if (!allows(cargo.jobs[item].compartments, compartments[slot].index)) continue;
        this.stepsLeft--;
        if ((cargo.onlyAdds || !strict) && !stowage.hasRoom(item, slot)) continue;
        stowage.move(item, slot, 1);
        if (!strict || this.holds(settledUntil[at], settledUntil[at + 1])) slots[item] = slot;
        else stowage.move(item, slot, -1);
      }
      if (slots[item] !== NONE) at++;
      else if (this.startsAfresh[at] || this.stepsLeft <= 0) return this.unstow(at);
      else at--;
    }
    return true;
  }

  private findIndependentParts(): void {
    const { cargo, loose, settledUntil, looseCount } = this;
    for (let at = 0; at <= looseCount; at++) settledUntil[at] = this.route.last;
    for (let at = looseCount - 1; at >= 0; at--)
      settledUntil[at] = Math.min(settledUntil[at + 1], cargo.from[loose[at]]);
    for (let at = 0, busyUntil = 0; at < looseCount; at++) {
      this.startsAfresh[at] = busyUntil <= settledUntil[at];
      busyUntil = Math.max(busyUntil, cargo.until[loose[at]]);
    }
  }

  private holds(from: number, until: number): boolean {
    // Where every item was checked for room as it went in, the capacities need no second look.
    const checked = this.cargo.onlyAdds && this.looseCount === this.cargo.count;
    return (checked || this.stowage.keepsCapacities(from, until)) && this.stowage.keepsGroupLimits(from, until);
  }

  private unstow(count: number): false {
    for (let at = 0; at < count; at++) {
      this.stowage.move(this.loose[at], this.slots[this.loose[at]], -1);
      this.slots[this.loose[at]] = NONE;
    }
    return false;
  }

  private giveUp(verdict: Verdict, steps: number): void {
    const note =
      this.stepsLeft > 0
        ? 'no assignment of jobs to compartments exists'
        : `no assignment of jobs to compartments was found in ${steps} steps`;
    const excess = Math.max(1, this.cargo.count);
    verdict.breaches.push({
      stop: 1,
      kind: 'compartment',
      dimension: NONE,
      limit: NONE,
      value: NONE,
      otherTask: NONE,
      note,
      excess,
    });
  }
}
