import type { Breaks } from '../evaluate/dimension/breaks.js';
import type { WindowTable } from '../layout/window-table.js';
import { NONE } from '../problem.js';
import type { Tour } from './tour.js';

/** One stop of a forecast: which of its windows the vehicle meets, chosen as the evaluator would. It is reused. */
export class WindowChoice {
  /** When work could begin, as far as the windows met so far go. */
  time = 0;
  slack = 0;
  /** Infinity if it is too late for every window of a list. */
  lateCost = 0;
  /** The latest arrival that costs nothing more, the price of a unit beyond it, and the latest of all. */
  freeArrival = Infinity;
  latePrice = 0;
  lastArrival = Infinity;
  private arrival = 0;
  private waitPrice = 0;
  private tardyPrice = 0;
  private takesBreaks = false;
  private limitsWaits = false;

  constructor(
    private readonly windows: WindowTable,
    private readonly breaks: Breaks,
  ) {}

  arrive({ profile }: Tour, arrival: number, takesBreaks: boolean): void {
    this.time = this.arrival = arrival;
    this.slack = this.lateCost = this.latePrice = 0;
    this.freeArrival = this.lastArrival = Infinity;
    this.waitPrice = profile.waitPrice;
    this.tardyPrice = profile.tardyPrice;
    this.takesBreaks = takesBreaks;
    // Any other vehicle might avoid a long wait by leaving later.
    this.limitsWaits = profile.hasFixedStart;
  }

  /** The list applies `lead` before work can begin. */
  meet(list: number, lead: number): void {
    const { first, start, end, last, latest, tardyCost, isSoft, longestWait } = this.windows;
    if (first[list] === first[list + 1]) return;
    const time = this.time - lead;
    let closed = NONE;
    let next = NONE;
    for (let i = first[list]; i < first[list + 1]; i++) {
      if (time > end[i]) closed = closed === NONE || end[i] > end[closed] ? i : closed;
      else if (next === NONE || start[i] < start[next]) next = i;
    }
    const lateCost =
      closed === NONE || time > last[closed] ? Infinity : (time - end[closed]) * (tardyCost[closed] + this.tardyPrice);
    const waits =
      next !== NONE && (time >= start[next] || this.waitIfUnder(lateCost, time, start[next], longestWait[next]));
    if (!waits) this.lateCost += lateCost;
    const met = waits ? next : closed;
    if (met === NONE) return;
    const price = isSoft[met] === 1 ? tardyCost[met] + this.tardyPrice : this.waitPrice;
    this.limit(end[met] + lead, price, latest[list] + lead);
  }

  meetHard(open: number, close: number): void {
    if (this.time < open) this.waitIfUnder(Infinity, this.time, open, Infinity);
    if (this.time > close) this.lateCost = Infinity;
    this.limit(close, 0, close);
  }

  /** Returns whether it did. Breaks that fit into the wait are no slack. */
  private waitIfUnder(cost: number, from: number, until: number, longest: number): boolean {
    const { breaks } = this;
    const rests = this.takesBreaks && until >= breaks.due;
    const slack = until - from - (rests ? breaks.withinWait(1, from, until, false) : 0);
    if (!(slack * this.waitPrice < cost) || (slack > longest && this.limitsWaits)) return false;
    if (rests) breaks.withinWait(1, from, until, true);
    this.slack += slack;
    this.time += until - from;
    return true;
  }

  /** The two limits are on `time`. */
  private limit(free: number, price: number, last: number): void {
    const { time } = this;
    const unwaited = this.arrival + this.slack;
    const freeArrival = unwaited + (free > time ? free - time : 0);
    if (freeArrival < this.freeArrival) {
      this.freeArrival = freeArrival;
      this.latePrice = price;
    }
    if (unwaited + last - time < this.lastArrival) this.lastArrival = unwaited + last - time;
  }
}
