import type { Subscriber } from 'rxjs';
import { evaluatePlan } from './evaluate/plan.js';
import type { Referee } from './evaluate/referee.js';
import { clock, type Incumbent, type SearchOptions } from './options.js';
import type { Plan, PlanSchedule } from './plan.js';
import { relabel } from './relabel.js';

/** Reporting may take one part in this many of the time since the caller began to wait. */
const REPORTING_SHARE = 10;

/** Decides what the subscriber hears, and when. Only a plan that the evaluator has passed and priced gets through. */
export class Herald {
  /** The best plan offered so far. */
  schedule: PlanSchedule;
  /** How long it takes to price and report a plan. */
  reportMs = 0;
  private isHeard = false;
  private pricingMs = 0;
  private spentMs = 0;
  private nextPlanAt = 0;
  private lastMessageAt = Infinity;

  constructor(
    private readonly referee: Referee,
    private readonly options: SearchOptions,
    private readonly subscriber: Subscriber<Incumbent>,
  ) {
    this.schedule = evaluatePlan(referee.problem, options.start ?? []);
  }

  /** How long the pause after a plan may be. */
  get intervalMs(): number {
    return Math.max(1000 * this.options.minIntervalSeconds, (REPORTING_SHARE - 1) * this.reportMs);
  }

  isReadyForPlan(now: number): boolean {
    return now >= this.nextPlanAt && now >= this.options.startedAt + REPORTING_SHARE * this.spentMs;
  }

  /** Keeps the plan if it is feasible and cheaper than the one in hand. */
  offer(plan: Plan): void {
    const began = clock();
    const { referee } = this;
    const { problem } = referee;
    const schedule = evaluatePlan(problem, relabel(problem, plan, this.options.start ?? []));
    const isAllowed = schedule.routes.every(
      ({ vehicle, tasks, breaches }) =>
        breaches.length === 0 || referee.judge(problem.vehicles[vehicle], tasks, 'full').breaches.length === 0,
    );
    if (isAllowed && saving(this.schedule, schedule, referee) > 0 && schedule.cost <= this.schedule.cost) {
      this.schedule = schedule;
      this.isHeard = false;
    }
    this.pricingMs = clock() - began;
    this.spentMs += this.pricingMs;
  }

  /** Sends the plan in hand, unless it has been sent. Returns whether it did. */
  announce(iterations: number): boolean {
    if (this.isHeard) return false;
    const began = clock();
    this.isHeard = true;
    this.subscriber.next({ schedule: this.schedule, isNew: true, iterations });
    const now = (this.lastMessageAt = clock());
    this.reportMs = this.pricingMs + now - began;
    this.spentMs += now - began;
    this.nextPlanAt = now + 1000 * this.options.minIntervalSeconds;
    return true;
  }

  keepAlive(now: number, iterations: number): void {
    if (now < this.lastMessageAt + 1000 * this.options.heartbeatSeconds) return;
    this.subscriber.next({ schedule: this.schedule, isNew: false, iterations });
    this.lastMessageAt = clock();
  }

  finish(iterations: number, final: Incumbent['final']): void {
    this.subscriber.next({ schedule: this.schedule, isNew: !this.isHeard, iterations, final });
    this.subscriber.complete();
  }
}

/** Routes and penalties are compared apart, so that a huge penalty in both cannot hide a saving. */
function saving(before: PlanSchedule, after: PlanSchedule, { problem }: Referee): number {
  const routes = ({ routes, sharedCost }: PlanSchedule): number =>
    routes.reduce((sum, { cost }) => sum + cost, sharedCost);
  const penalties = ({ unserved }: PlanSchedule): number =>
    unserved.reduce((sum, job) => sum + problem.jobs[job].penalty, 0);
  return routes(before) - routes(after) + (penalties(before) - penalties(after));
}
