import type { DimensionSchedule } from '../../plan.js';
import type { Traffic, Window } from '../../problem.js';
import { exceeds, laxityOf, tolerance } from '../tolerance.js';
import type { Verdict } from '../verdict.js';
import { Breaks } from './breaks.js';
import { ARRIVAL, DEPARTURE, TASK, type Course } from './course.js';
import type { Leeway } from './leeway.js';
import { transitInTraffic } from './traffic.js';

/** A value worked back from a bound and then forward again can miss it by this share of its size. */
const ROUNDING = 1e-13;

/** Carries one dimension's running value along a course, from a given start. */
export class Walk {
  /** The sum of all amounts by which limits are broken. */
  excess = 0;
  /** The price of slack, tardiness and traffic. */
  windowCost = 0;
  earlyCost = 0;
  isLate = false;
  start = 0;
  /** The running value; after `run`, the one at the end of the route. */
  value = 0;
  readonly breaks: Breaks;
  private stop = 0;
  private overload = 0;
  private waited = 0;
  private readonly laxity: number;
  private leeway: Leeway | undefined = undefined;
  private verdict: Verdict | undefined = undefined;
  private schedule: DimensionSchedule | undefined = undefined;

  constructor(readonly course: Course) {
    this.breaks = new Breaks(course.index);
    this.laxity = laxityOf(course.dimension);
  }

  /** Breaches and details go to the verdict, if there is one. */
  run(start: number, verdict?: Verdict, leeway?: Leeway): void {
    const { course } = this;
    this.leeway = leeway;
    leeway?.begin();
    this.verdict = verdict;
    this.schedule = verdict?.details?.dimensions[course.index];
    this.breaks.begin(course.vehicle, start, verdict?.details?.breaks);
    this.excess = this.windowCost = this.earlyCost = this.overload = this.waited = 0;
    this.isLate = false;
    this.value = this.start = start;
    for (this.stop = 0; this.stop <= course.last; this.stop++) this.visit(this.stop);

    const duration = this.value - start;
    if (exceeds(duration, course.maxDuration, this.laxity)) {
      this.excess += duration - course.maxDuration;
      verdict?.overLimit(course.last, 'duration', course.index, course.maxDuration, duration);
    }
  }

  private visit(stop: number): void {
    const { course, breaks, schedule } = this;
    const checks = course.checks[stop];
    const departure = this.value;
    this.value += course.transit[stop];
    const delayCost = course.vehicle.traffic === undefined ? 0 : this.meetTraffic(course.vehicle.traffic, departure);
    if (this.value > breaks.due && course.transit[stop] > 0) this.value = breaks.onLeg(stop, departure, this.value);
    const arrival = this.value;
    if (course.hasTargets && stop > 0 && stop < course.last) this.priceEarliness();

    if ((checks & ARRIVAL) !== 0) this.meet(course.windows(stop, ARRIVAL), true);
    this.value += course.locationAmount[stop];
    if ((checks & TASK) !== 0) this.meet(course.windows(stop, TASK), true);
    const taskStart = this.value;
    this.value += course.taskAmount[stop];
    if (this.value > course.vehicle.capacity || this.value < 0) this.checkCapacity();
    else this.overload = 0;

    if (this.value >= breaks.due && stop < course.last) this.value = breaks.atStop(stop, this.value);
    if (stop === course.heldAt && this.value < course.heldUntil) {
      breaks.withinWait(stop, this.value, course.heldUntil, true);
      this.leeway?.noteSlack(course.heldUntil - this.value, Infinity, false);
      this.value = course.heldUntil;
    }
    if ((checks & DEPARTURE) !== 0) this.meet(course.windows(stop, DEPARTURE), false);

    if (schedule === undefined) return;
    schedule.legEnd[stop] = arrival;
    schedule.legCost[stop] = course.legCost(stop) + delayCost;
    schedule.start[stop] = taskStart - course.locationAmount[stop];
    schedule.end[stop] = this.value;
    schedule.cost[stop] = course.stopCost(stop);
  }

  /** Puts the leg's true transit in place of its least, and returns what the difference costs. */
  private meetTraffic(traffic: Traffic, departure: number): number {
    const { course, stop } = this;
    if (stop === 0) return 0;
    const { locations } = course.route;
    const transit = transitInTraffic(traffic, locations[stop - 1], locations[stop], departure);
    const cost = (transit - course.transit[stop]) * course.vehicle.transitCost;
    this.value = departure + transit;
    this.windowCost += cost;
    return cost;
  }

  private priceEarliness(): void {
    const { problem, tasks } = this.course.route;
    const { earliness } = problem.tasks[tasks[this.stop]];
    if (earliness !== undefined) this.earlyCost += earliness.cost * Math.max(0, earliness.target - this.value);
  }

  /** Outside every window there is a choice: be late for the last to close, or wait for the next to open. */
  private meet(windows: readonly Window[], mayRest: boolean): void {
    const { value, breaks } = this;
    const { vehicle, dimension } = this.course;
    const rounding = ROUNDING * Math.abs(value);
    let closed: Window | undefined;
    let next: Window | undefined;
    for (let i = 0; i < windows.length; i++) {
      const window = windows[i];
      if (value - rounding > window.end) closed = closed === undefined || window.end > closed.end ? window : closed;
      else if (value + rounding < window.start) next = next === undefined || window.start < next.start ? window : next;
      else return this.leeway?.noteWindow(window.end - this.value);
    }

    let tardyExcess = Infinity;
    let tardyCost = 0;
    if (closed !== undefined) {
      const over = value - closed.end - closed.tardyMax;
      tardyExcess = over > tolerance(closed.end + closed.tardyMax - dimension.origin, this.laxity) ? over : 0;
      tardyCost = (value - closed.end) * (closed.tardyCost + vehicle.tardyCost);
    }
    if (next !== undefined) {
      const rests = mayRest && next.start >= breaks.due;
      const slack = next.start - value - (rests ? breaks.withinWait(this.stop, value, next.start, false) : 0);
      const over = slack - next.slackMax;
      const slackExcess =
        over > tolerance(Math.max(next.slackMax, next.start - dimension.origin), this.laxity) ? over : 0;
      const slackCost = slack * (next.slackCost + vehicle.slackCost);
      if (slackExcess < tardyExcess || (slackExcess === tardyExcess && slackCost < tardyCost)) {
        if (rests) breaks.withinWait(this.stop, value, next.start, true);
        this.value = next.start;
        this.addSlack(slack, slackCost);
        if (slackExcess > 0) this.breach('slack', next.slackMax, slack);
        this.leeway?.noteSlack(slack, next.slackMax, slackCost > 0);
        return this.leeway?.noteWindow(next.end - this.value);
      }
    }
    if (closed === undefined) return;
    this.isLate = true;
    this.addTardy(value - closed.end, tardyCost);
    if (tardyExcess > 0) this.breach('tardy', closed.tardyMax, value - closed.end);
    this.leeway?.noteWindow(closed.end - this.value);
  }

  private checkCapacity(): void {
    const { vehicle, dimension } = this.course;
    const overload = Math.max(0, this.value - vehicle.capacity);
    // Each unit of overload is paid for once, at the stop that takes it on.
    if (overload > this.overload)
      this.addTardy(overload - this.overload, (overload - this.overload) * vehicle.tardyCost);
    this.overload = overload;

    const limit = vehicle.capacity + dimension.overloadMax;
    if (exceeds(this.value, limit, this.laxity)) this.breach('capacity', limit, this.value);
    else if (exceeds(-this.value, 0, this.laxity)) this.breach('capacity', 0, this.value);
  }

  private addSlack(amount: number, cost: number): void {
    const { maxWaiting } = this.course;
    this.windowCost += cost;
    this.waited += amount;
    if (exceeds(this.waited, maxWaiting, this.laxity)) this.breach('waiting', maxWaiting, this.waited);
    if (this.schedule === undefined) return;
    this.schedule.slack[this.stop] += amount;
    this.schedule.slackCost[this.stop] += cost;
  }

  private addTardy(amount: number, cost: number): void {
    this.windowCost += cost;
    if (this.schedule === undefined) return;
    this.schedule.tardy[this.stop] += amount;
    this.schedule.tardyCost[this.stop] += cost;
  }

  private breach(kind: 'slack' | 'waiting' | 'tardy' | 'capacity', limit: number, value: number): void {
    this.excess += Math.abs(value - limit);
    this.verdict?.overLimit(this.stop, kind, this.course.index, limit, value);
  }
}
