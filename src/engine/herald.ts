import type { Subscriber } from 'rxjs';
import { irregularJobs } from './calendar/attendance.js';
import { Frontier, pointOf } from './calendar/frontier.js';
import { rollUpPlan, unrollPlan } from './calendar/unroll.js';
import { evaluatePlan } from './evaluate/plan.js';
import type { Referee } from './evaluate/referee.js';
import { clock, type Incumbent, type SearchOptions } from './options.js';
import type { Plan, PlanSchedule, RouteSchedule } from './plan.js';
import type { Problem } from './problem.js';
import { relabel } from './relabel.js';

/** Reporting may take one part in this many of the time since the caller began to wait. */
const REPORTING_SHARE = 10;

/** Decides what the subscriber hears, and when. Only a plan that the evaluator has passed and priced gets through. */
export class Herald {
  /** The best plan offered so far. */
  schedule: PlanSchedule;
  /** How long it takes to price and report a plan. */
  reportMs = 0;
  private readonly frontier: Frontier | undefined;
  private isHeard = false;
  private pricingMs = 0;
  private spentMs = 0;
  private nextPlanAt = 0;
  private lastMessageAt = Infinity;

  /** The referee, and the plans that are offered, are of the problem as it is searched: unrolled. */
  constructor(
    private readonly problem: Problem,
    private readonly referee: Referee,
    private readonly options: SearchOptions,
    private readonly subscriber: Subscriber<Incumbent>,
  ) {
    this.schedule = evaluatePlan(problem, options.start ?? []);
    this.frontier = problem.calendar && new Frontier(pointOf(problem, this.schedule));
  }

  /** How long the pause after a plan may be. */
  get intervalMs(): number {
    return Math.max(1000 * this.options.minIntervalSeconds, (REPORTING_SHARE - 1) * this.reportMs);
  }

  isReadyForPlan(now: number): boolean {
    return now >= this.nextPlanAt && now >= this.options.startedAt + REPORTING_SHARE * this.spentMs;
  }

  /** Keeps a feasible plan if it is cheaper than the one in hand, or is settled and adds to the frontier. Returns whether it did. */
  offer(plan: Plan, isSettled = false): boolean {
    const began = clock();
    const { referee, problem } = this;
    const labelled = relabel(referee.problem, plan, unrollPlan(problem, this.options.start ?? []));
    const schedule = evaluatePlan(problem, rollUpPlan(problem, labelled));
    const keepsRules = ({ vehicle, tasks, breaches }: RouteSchedule): boolean =>
      breaches.length === 0 || referee.judge(problem.vehicles[vehicle], tasks, 'full').breaches.length === 0;
    const isAllowed = schedule.routes.every(keepsRules) && irregularJobs(problem, schedule.routes).size === 0;
    const isCheapest = isAllowed && saving(this.schedule, schedule, referee) > 0 && schedule.cost <= this.schedule.cost;
    if (isCheapest) this.schedule = schedule;
    const isNews = (isAllowed && this.frontier?.add(pointOf(problem, schedule), isCheapest, isSettled)) || isCheapest;
    if (isNews) this.isHeard = false;
    this.pricingMs = clock() - began;
    this.spentMs += this.pricingMs;
    return isNews;
  }

  /** Sends the plan in hand, unless it has been sent. Returns whether it did. */
  announce(iterations: number): boolean {
    if (this.isHeard) return false;
    const began = clock();
    this.isHeard = true;
    this.subscriber.next({ schedule: this.schedule, frontier: this.frontier?.points, isNew: true, iterations });
    const now = (this.lastMessageAt = clock());
    this.reportMs = this.pricingMs + now - began;
    this.spentMs += now - began;
    this.nextPlanAt = now + 1000 * this.options.minIntervalSeconds;
    return true;
  }

  keepAlive(now: number, iterations: number): void {
    if (now < this.lastMessageAt + 1000 * this.options.heartbeatSeconds) return;
    this.subscriber.next({ schedule: this.schedule, frontier: this.frontier?.points, isNew: false, iterations });
    this.lastMessageAt = clock();
  }

  finish(iterations: number, final: Incumbent['final']): void {
    this.subscriber.next({
      schedule: this.schedule,
      frontier: this.frontier?.points,
      isNew: !this.isHeard,
      iterations,
      final,
    });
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
