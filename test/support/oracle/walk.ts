import type { Window } from '../../../src/gen/dray/routing/v1/model.js';
import type {
  Demand,
  Dimension,
  LegValues,
  Prices,
  StopValues,
  TakenBreak,
  Track,
  Trigger,
  Violation,
} from './types.js';

/** All that decides one dimension's values along one route, but for where it starts. */
export interface Course {
  readonly dimension: Dimension;
  readonly taskIds: string[];
  readonly demands: Demand[];
  readonly prices: Prices;
  readonly triggers: Trigger[];
  readonly capacity: number;
  readonly maxDuration: number;
  /** The vehicle stays at this position until this value. */
  readonly hold?: { readonly position: number; readonly until: number };
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** By how much `value` passes `limit`, or 0 if that is within the rounding allowed at this scale. */
export function excessOver(limit: number, value: number, scale = limit): number {
  return value - limit > 1e-6 * Math.max(1, Math.abs(scale)) ? value - limit : 0;
}

export function limitOf(window: Window, dimension: Dimension, field: 'slackMax' | 'tardyMax'): number {
  return (window[field] ?? -1) < 0 ? (dimension[field] ?? 0) : window[field]!;
}

/** Follows one dimension from stop to stop, a step at a time. */
class Walk {
  private pending: Trigger[];
  private position = 0;
  private overload = 0;
  private excess = 0;
  private readonly stops: StopValues[] = [];
  private readonly legs: LegValues[] = [];
  private readonly breaks: TakenBreak[] = [];
  private readonly violations: Violation[] = [];

  constructor(
    private readonly course: Course,
    private x: number,
  ) {
    this.pending = course.triggers.filter(({ value }) => value >= x);
  }

  run(): Track {
    const { demands, dimension, maxDuration } = this.course;
    const start = this.x;
    for (const [position, demand] of demands.entries()) {
      this.position = position;
      this.visit(demand);
    }
    this.check('duration', maxDuration, this.x - start);
    const { stops, legs, breaks, violations, excess } = this;
    const costWithoutBreaks =
      sum(legs.map(({ cost }) => cost)) + sum(stops.map((stop) => stop.cost + stop.slackCost + stop.tardyCost));
    const cost = costWithoutBreaks + sum(breaks.map((taken) => taken.cost));
    return { dimId: dimension.id, stops, legs, breaks, violations, excess, costWithoutBreaks, cost };
  }

  private visit(demand: Demand): void {
    const { prices, hold, demands } = this.course;
    const isStart = this.position === 0;
    if (!isStart) this.drive(demand.transit);
    const cost = Math.abs(demand.locationAmount) * prices.location + Math.abs(demand.taskAmount) * prices.task;
    const stop = { startValue: this.x, endValue: 0, cost, slackValue: 0, slackCost: 0, tardyValue: 0, tardyCost: 0 };
    this.stops.push(stop);
    if (!isStart) {
      this.meet(demand.arrivalWindows, stop, true);
      this.x += demand.locationAmount;
      this.meet(demand.taskWindows, stop, true);
      stop.startValue = this.x - demand.locationAmount;
    }
    this.x += demand.taskAmount;
    this.weigh(stop);
    if (this.position < demands.length - 1) this.rest();
    if (hold?.position === this.position && this.x < hold.until) this.waitUntil(hold.until, this.fitting(hold.until));
    this.meet(demand.departureWindows, stop, false);
    stop.endValue = this.x;
  }

  private drive(transit: number): void {
    const departure = this.x;
    let free = departure;
    this.x += transit;
    const due = () => this.pending.find(({ inTransit, value }) => inTransit && transit > 0 && value < this.x);
    for (let trigger = due(); trigger; trigger = due()) {
      free = this.take(trigger, Math.max(trigger.value, free), this.position - 1);
      this.x += trigger.quantity;
    }
    this.legs.push({ startValue: departure, endValue: this.x, cost: transit * this.course.prices.transit });
  }

  private rest(): void {
    const due = () => this.pending.find(({ standing, value }) => standing && value <= this.x);
    for (let trigger = due(); trigger; trigger = due()) this.x = this.take(trigger, this.x, this.position);
  }

  private take(trigger: Trigger, startValue: number, from: number): number {
    const { ruleId, quantity } = trigger;
    const price = from === this.position ? this.course.prices.task : this.course.prices.transit;
    const endValue = startValue + quantity;
    this.pending = this.pending.filter((other) => other !== trigger);
    this.breaks.push({ ruleId, from, to: this.position, startValue, endValue, cost: quantity * price });
    return endValue;
  }

  /** The breaks that a wait from here until `end` has room for. */
  private fitting(end: number): { trigger: Trigger; start: number }[] {
    const fits = [];
    let free = this.x;
    for (const trigger of this.pending) {
      const start = Math.max(trigger.value, free);
      if (!trigger.standing || start + trigger.quantity > end) continue;
      fits.push({ trigger, start });
      free = start + trigger.quantity;
    }
    return fits;
  }

  private waitUntil(end: number, breaks: { trigger: Trigger; start: number }[]): void {
    for (const { trigger, start } of breaks) this.take(trigger, start, this.position);
    this.x = end;
  }

  private meet(windows: Window[], stop: StopValues, mayRest: boolean): void {
    const { x } = this;
    if (windows.length === 0 || windows.some(({ start, end }) => start <= x && x <= end)) return;
    const [closed] = windows.filter(({ end }) => end < x).sort((a, b) => b.end - a.end);
    const [coming] = windows.filter(({ start }) => start > x).sort((a, b) => a.start - b.start);
    const breaks = coming && mayRest ? this.fitting(coming.start) : [];
    const resting = sum(breaks.map(({ trigger }) => trigger.quantity));
    const late = closed && this.option('tardy', closed, x - closed.end);
    const early = coming && this.option('slack', coming, coming.start - x - resting);
    const waits = !late || (early && (early.excess - late.excess || early.cost - late.cost) < 0);
    const { key, amount, limit, cost, excess } = waits ? early : late;
    stop[`${key}Value`] += amount;
    stop[`${key}Cost`] += cost;
    if (excess > 0) this.report(key, limit, amount);
    if (waits) this.waitUntil(coming.start, breaks);
  }

  private option(key: 'slack' | 'tardy', window: Window, amount: number) {
    const limit = limitOf(window, this.course.dimension, `${key}Max`);
    const cost = amount * ((window[`${key}CostCoef`] ?? 0) + this.course.prices[key]);
    const bound = (key === 'tardy' ? window.end + limit : window.start) - this.course.dimension.origin;
    return { key, amount, limit, cost, excess: excessOver(limit, amount, Math.max(limit, bound)) };
  }

  private weigh(stop: StopValues): void {
    const { capacity, dimension, prices } = this.course;
    const overload = Math.max(0, this.x - capacity);
    const rise = Math.max(0, overload - this.overload);
    this.overload = overload;
    stop.tardyValue += rise;
    stop.tardyCost += rise * prices.tardy;
    this.check('capacity', capacity + (dimension.tardyMax ?? 0), this.x);
    if (excessOver(0, -this.x) > 0) this.report('capacity', 0, this.x);
  }

  private check(key: string, limit: number, value: number): void {
    if (excessOver(limit, value) > 0) this.report(key, limit, value);
  }

  private report(key: string, limit: number, value: number): void {
    const { taskIds, dimension } = this.course;
    this.excess += Math.abs(value - limit);
    this.violations.push({ key, taskId: taskIds[this.position], dimId: dimension.id, limit, value });
  }
}

export function walk(course: Course, start: number): Track {
  return new Walk(course, start).run();
}
