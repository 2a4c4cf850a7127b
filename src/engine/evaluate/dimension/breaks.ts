import type { TakenBreak } from '../../plan.js';
import type { Trigger, VehicleDimension } from '../../problem.js';

/** The triggers that a vehicle has yet to fire on one dimension, during one walk along its route. */
export class Breaks {
  /** The lowest value of a pending trigger. Below it there is nothing to do. */
  due = Infinity;
  cost = 0;
  private triggers: readonly Trigger[] = [];
  private fired = new Uint8Array(8);
  private first = 0;
  private legPrice = 0;
  private stopPrice = 0;
  private log: TakenBreak[] | undefined = undefined;

  constructor(private readonly dimension: number) {}

  begin(vehicle: VehicleDimension, start: number, log: TakenBreak[] | undefined): void {
    const { triggers } = vehicle;
    this.triggers = triggers;
    this.legPrice = vehicle.transitCost;
    this.stopPrice = vehicle.taskCost;
    this.log = log;
    this.cost = 0;
    this.first = 0;
    if (this.fired.length < triggers.length) this.fired = new Uint8Array(triggers.length);
    for (let i = 0; i < triggers.length; i++) this.fired[i] = triggers[i].value < start ? 1 : 0;
    this.skipFired();
  }

  /** Takes the breaks that fall due on the leg to a stop, and returns the delayed arrival. */
  onLeg(stop: number, departure: number, arrival: number): number {
    let free = departure;
    for (let i = this.first; i < this.triggers.length && this.triggers[i].value < arrival; i++) {
      const trigger = this.triggers[i];
      if (this.fired[i] === 1 || !trigger.inTransit) continue;
      free = this.take(i, stop - 1, stop, Math.max(free, trigger.value));
      arrival += trigger.quantity;
    }
    return arrival;
  }

  /** Takes the breaks that are due after a task, and returns when the last ends. */
  atStop(stop: number, value: number): number {
    for (let i = this.first; i < this.triggers.length && this.triggers[i].value <= value; i++) {
      if (this.fired[i] === 0 && this.triggers[i].standing) value = this.take(i, stop, stop, value);
    }
    return value;
  }

  /** The total of the breaks that fit wholly inside a wait. They are taken if `take` is set. */
  withinWait(stop: number, from: number, until: number, take: boolean): number {
    let total = 0;
    for (let i = this.first; i < this.triggers.length && this.triggers[i].value <= until; i++) {
      const { value, quantity, standing } = this.triggers[i];
      const start = Math.max(from, value);
      if (this.fired[i] === 1 || !standing || start + quantity > until) continue;
      if (take) this.take(i, stop, stop, start);
      from = start + quantity;
      total += quantity;
    }
    return total;
  }

  private take(i: number, fromStop: number, toStop: number, start: number): number {
    const { label, quantity } = this.triggers[i];
    const cost = Math.abs(quantity) * (fromStop === toStop ? this.stopPrice : this.legPrice);
    this.fired[i] = 1;
    this.cost += cost;
    this.log?.push({ label, dimension: this.dimension, fromStop, toStop, start, end: start + quantity, cost });
    this.skipFired();
    return start + quantity;
  }

  private skipFired(): void {
    while (this.first < this.triggers.length && this.fired[this.first] === 1) this.first++;
    this.due = this.first < this.triggers.length ? this.triggers[this.first].value : Infinity;
  }
}
