import { Observable, type Subscriber } from 'rxjs';
import { unroll, unrollPlan } from './calendar/unroll.js';
import { Referee } from './evaluate/referee.js';
import { explain, explainingMs } from './explain/explain.js';
import { Herald } from './herald.js';
import { Layout } from './layout/layout.js';
import { clock, type Incumbent, type SearchOptions, type StopReason } from './options.js';
import type { Plan } from './plan.js';
import type { Problem } from './problem.js';
import { Annealer } from './search/annealer.js';
import { construct, constructMore, fillIn } from './start/construct.js';
import { isTiny, searchExhaustively } from './search/exhaustive.js';
import { DEFAULT_LIMIT_MS, rounds } from './search/rounds.js';
import { Strategy } from './search/strategy.js';
import { draftOf, isCheaper, planOf, type Draft } from './solution/draft.js';
import { beginSpecialising, specialised } from './specialise.js';
import { Team } from './threads/team.js';

/** The most time given to explaining the jobs left out: a share of the limit, and once told to stop. */
const EXPLAINING_SHARE = 0.1;
const EXPLAINING_MS = { onStop: 60, atMost: 2000 };
/** The least search that is worth compiling the code anew for. */
const LONG = { jobs: 30, ms: 700, steps: 50_000 };

/** Streams ever cheaper plans. It searches on the subscriber's thread, and returns from `subscribe` when it is done. */
export function solve(problem: Problem, options: SearchOptions): Observable<Incumbent> {
  return new Observable((subscriber) => {
    const team = new Team(options.threads, options.seed);
    const endSpecialising = beginSpecialising(isLong(problem, options));
    try {
      new Search(problem, options, team, subscriber).run();
    } finally {
      endSpecialising();
      team.disband();
    }
  });
}

function isLong({ jobs }: Problem, { deadline, maxIterations }: SearchOptions): boolean {
  return jobs.length >= LONG.jobs && deadline - clock() >= LONG.ms && maxIterations >= LONG.steps;
}

class Search {
  private readonly began = clock();
  private readonly start: Plan;
  private readonly layout: Layout;
  private readonly annealer: Annealer;
  private readonly herald: Herald;
  private readonly deadline: number;
  private stopReason: StopReason | undefined;
  private improvedAt = Infinity;
  /** The costs of the best draft when it was last looked at, and when it was last offered to the herald. */
  private seen = { routeCost: Infinity, penalty: 0 };
  private offered = this.seen;
  private nextOfferAt = 0;
  private roundEnd = Infinity;
  private reserveMs = 0;

  constructor(
    problem: Problem,
    private readonly options: SearchOptions,
    private readonly team: Team,
    private readonly subscriber: Subscriber<Incumbent>,
  ) {
    this.start = unrollPlan(problem, options.start ?? []);
    const referee = new Referee(unroll(problem), this.start);
    const isUnlimited = !options.useAllTime && options.maxIterations === Infinity && options.stallSeconds === Infinity;
    this.deadline = Math.min(options.deadline, isUnlimited ? this.began + DEFAULT_LIMIT_MS : Infinity);
    this.layout = new Layout(referee);
    team.brief(this.layout, this.start);
    this.annealer = specialised(new Annealer(this.layout, options.seed));
    this.herald = new Herald(problem, referee, options, subscriber);
    this.reserveMs = problem.tasks.length / 100;
  }

  run(): void {
    const { annealer, herald, layout } = this;
    const start = draftOf(annealer.solution, this.start);
    const isAdopted = annealer.adopt(start);
    if (isAdopted) construct(annealer, () => this.mustEnd(clock()));
    if (annealer.best.jobs.length === 0) this.stopReason = 'optimal';
    if (isAdopted) this.offerBest();
    if (this.stopReason === undefined) this.announce();

    if (isTiny(layout)) this.searchExhaustively();
    else if (isAdopted && !this.mustEnd(clock())) this.anneal(start);
    const stopReason = this.stopReason ?? 'stalled';
    const budget = stopReason === 'stopped' ? EXPLAINING_MS.onStop : EXPLAINING_MS.atMost;
    const deadline = Math.min(this.deadline - 2 * herald.reportMs, clock() + budget);
    if (isAdopted && !isTiny(layout)) this.finishOff(clock() + (deadline - clock()) / 3);
    const explanations = this.options.skipsExplanations ? [] : explain(layout, herald.schedule, deadline);
    herald.finish(this.team.steps, { stopReason, explanations });
  }

  private searchExhaustively(): void {
    const plan = searchExhaustively(this.layout, () => this.mustEnd(clock()));
    if (plan === undefined) return;
    this.herald.offer(plan);
    this.stopReason = 'optimal';
  }

  private anneal(start: Draft): void {
    const { annealer, team, options } = this;
    if (options.extraStarts) constructMore(annealer, start, options.extraStarts, () => this.mustEnd(clock()));
    const deadline = this.deadline - this.reserveMs;
    const strategy = new Strategy(
      annealer,
      team,
      this.start,
      () => this.poll(),
      (draft) => this.offerSettled(draft),
    );
    for (const { until, untilSteps, isDecisive } of rounds(options, deadline, annealer.best.jobs.length)) {
      const before = this.seen;
      this.roundEnd = until;
      strategy.runRound(until === Infinity ? until : Math.min(until, this.deadline - this.reserveMs), untilSteps);
      this.roundEnd = Infinity;
      if (this.poll() || (isDecisive && this.seen === before)) return;
      if (team.steps >= options.maxIterations) this.stopReason = 'iteration-limit';
      else if (until >= deadline && until < Infinity) this.stopReason = 'time-limit';
      if (this.stopReason !== undefined) return;
    }
  }

  private finishOff(until: number): void {
    const { annealer } = this;
    this.team.regroup(annealer);
    const isNew = isCheaper(annealer.best, this.offered);
    const left = annealer.solution.absent.size;
    fillIn(annealer, () => clock() > until);
    if (isNew || annealer.solution.absent.size < left) this.herald.offer(planOf(annealer.solution, annealer.best));
  }

  /** Called every few steps: reports what is due, and returns whether the search must end. */
  private poll(): boolean {
    const now = clock();
    const best = this.team.best(this.annealer);
    if (isCheaper(best, this.seen)) {
      this.seen = { routeCost: best.routeCost, penalty: best.penalty };
      this.improvedAt = now;
    }
    if (this.herald.schedule.cost === 0 && !this.layout.days.exist) this.stopReason ??= 'optimal';
    if (now - this.improvedAt > 1000 * this.options.stallSeconds) this.stopReason ??= 'stalled';
    if (this.mustEnd(now)) return true;
    // A plan sent just before the final one, or before a round's best, would only hold that up.
    const isDue =
      this.herald.isReadyForPlan(now) &&
      now < this.deadline - 2 * this.reserveMs &&
      now < this.roundEnd - this.herald.intervalMs;
    // The plans that are priced decide the result, so a reproducible search must not pick them by the clock.
    const goesBySteps = !this.options.useAllTime && this.options.maxIterations < Infinity;
    if (this.seen !== this.offered && (goesBySteps ? this.team.steps >= this.nextOfferAt : isDue)) this.offerBest();
    if (isDue) this.announce();
    this.herald.keepAlive(now, this.team.steps);
    return false;
  }

  private mustEnd(now: number): boolean {
    if (this.subscriber.closed || this.options.shouldStop()) this.stopReason ??= 'stopped';
    if (now >= this.deadline - this.reserveMs) this.stopReason ??= 'time-limit';
    return this.stopReason !== undefined;
  }

  private offerBest(): void {
    const best = this.team.best(this.annealer);
    this.offered = this.seen = { routeCost: best.routeCost, penalty: best.penalty };
    this.nextOfferAt = this.team.steps + 100 + best.jobs.length + this.team.steps / 100;
    this.improvedAt = Math.min(this.improvedAt, clock());
    this.herald.offer(planOf(this.annealer.solution, best));
  }

  private offerSettled(draft: Draft): void {
    if (this.herald.offer(planOf(this.annealer.solution, draft), true)) this.improvedAt = clock();
  }

  private announce(): void {
    const { herald } = this;
    if (!herald.announce(this.team.steps)) return;
    const explaining = Math.min(
      EXPLAINING_MS.atMost,
      EXPLAINING_SHARE * (this.deadline - this.began),
      this.options.skipsExplanations ? 0 : 2 * explainingMs(this.layout, herald.schedule),
    );
    this.reserveMs = 2 * herald.reportMs + explaining;
  }
}
