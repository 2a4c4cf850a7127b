import { clock } from '../options.js';
import { NONE } from '../problem.js';
import type { Annealer } from '../search/annealer.js';
import { climatesOf } from '../search/climates.js';
import { shareOf, type Allotment } from '../search/spell.js';
import type { Draft } from '../solution/draft.js';

const STEPS_PER_LOOK = 8;
/** A sweep has as many stages as it can give this many steps, and this many more to a job. */
const STAGES = { least: 3, most: 18, steps: 100, stepsPerJob: 8 };
/** The least share of a sweep that goes to finding out how much balance can be had. */
const PROBING_SHARE = 0.15;
/** The share of a stage in which days are chosen. In the rest, they stay as they are. */
const CHOOSING_SHARE = 0.75;
/** The share of those steps that change only the routes of one day. */
const ROUTING_SHARE = 0.6;
/** The share of the others that remove whole strings, while the price allows. */
const STRING_SHARE = 0.25;
/** In the last temperatures of a cooling. */
const HEAT = { first: 3, last: 0.5, settling: 0.2 };
/**
 * The price of imbalance, where 1 is the most at which a detour cannot pay. In one stage it can rise by `rise` powers of e,
 * while the balance is above its target, and fall by `fall` of them while it is not.
 */
const PRICE = { first: 0.02, mostForStrings: 5, most: 200, rise: 14, fall: 7 };
/** With fewer than this, the price may go much higher: the last of the balance may take a whole new route. */
const FEW_VISITS = 300;
const MOST_LIFTED = 3;

/**
 * Goes from the cheapest plan to the most balanced, in stages. Each brings the balance down to a target as cheaply as it
 * can. Balance decides only a job's days and owner: a step that keeps those goes by cost alone, so detours never pay.
 */
export class Balancer {
  /** The lowest balance that a sweep has reached. */
  private floor: number | undefined;
  private price = 0;
  private priceUnit = 0;
  private mostPrice = 0;
  private temperature = 0;
  private taken = 0;

  constructor(
    private readonly annealer: Annealer,
    /** Hears of each plan whose routes are as cheap as its days allow, as far as the search can tell. */
    private readonly onSettled: (draft: Draft) => void,
  ) {}

  /** Whether any choice bears on the balance. */
  isCalledFor(): boolean {
    const { layout, best } = this.annealer;
    const { days, problem } = layout;
    const hasChoice = days.owners > 1 || best.penalty > 0 || days.patterns.some(({ length }) => length > 1);
    return hasChoice && problem.calendar !== undefined && problem.calendar.spreads.length > 0;
  }

  /** Sets out from the annealer's solution. Any cheaper plan that it meets becomes the annealer's best. */
  sweep(allotment: Allotment, stepsPerMs: number, isOverAfter: (steps: number) => boolean): void {
    const { annealer } = this;
    const isOver = (): boolean => isOverAfter(this.taken);
    const rest = (share: number): Allotment => shareOf({ ...allotment, steps: allotment.steps - this.taken }, share);
    this.taken = 0;
    const ceiling = this.settle(isOver);
    if (ceiling === 0) return;
    this.calibrate();
    const steps = Math.min(
      allotment.steps,
      allotment.until < Infinity ? stepsPerMs * (allotment.until - clock()) : Infinity,
    );
    const affordable = Math.floor(steps / (STAGES.steps + STAGES.stepsPerJob * annealer.best.jobs.length));
    const stages = Math.max(STAGES.least, Math.min(STAGES.most, affordable));

    // Where little balance can be had, the targets would all lie out of reach. A short stage cannot tell.
    if (this.floor === undefined && affordable >= STAGES.least) {
      this.floor = this.runStage(0, rest(Math.max(1 / stages, PROBING_SHARE)), isOver);
      annealer.adopt({ ...annealer.best });
      this.price = PRICE.first;
    }
    const floor = Math.min(this.floor ?? 0, ceiling);
    for (let left = stages - 1, balance = ceiling; left >= 0 && balance > 0 && !isOver(); left--) {
      // The last of the balance is the dearest, so the targets lie closer there.
      const target = left === 0 ? 0 : floor + (ceiling - floor) * (left / stages) ** 1.5;
      if (target >= balance) continue;
      balance = this.runStage(target, rest(1 / (left + 1)), isOver);
      this.floor &&= Math.min(this.floor, balance);
    }
    isOver();
  }

  private calibrate(): void {
    const { scale, layout, evenness } = this.annealer;
    const steepest = Math.max(...layout.problem.calendar!.spreads.map((it) => it.factor / Math.sqrt(it.cells.length)));
    const opening = layout.profiles.reduce((most, { openingCost }) => Math.max(most, openingCost), 0);
    this.priceUnit = scale / (steepest * evenness.meanWorkload());
    this.mostPrice = PRICE.most * (1 + opening / scale) * (1 + FEW_VISITS / layout.days.visits);
    this.price = PRICE.first;
    this.temperature = climatesOf(this.annealer, 0).last.temperature;
  }

  /** Returns the balance that it ends with. */
  private runStage(target: number, allotment: Allotment, isOver: () => boolean): number {
    const { evenness, random } = this.annealer;
    const lastStep = this.taken + allotment.steps;
    let priced = 0;
    evenness.target = target;
    evenness.update(this.annealer.solution.fleet.tours);
    this.repeat(shareOf(allotment, CHOOSING_SHARE), isOver, (progress) => {
      const temperature = this.temperature * HEAT.first * (HEAT.last / HEAT.first) ** progress;
      if (random.chance(ROUTING_SHARE)) return this.reroute(temperature);
      evenness.update();
      const rate = evenness.balance.value() > target ? PRICE.rise : -PRICE.fall;
      this.price = Math.max(PRICE.first, Math.min(this.mostPrice, this.price * Math.exp(rate * (progress - priced))));
      priced = progress;
      this.rebook(temperature);
    });
    this.repeat({ ...allotment, steps: lastStep - this.taken }, isOver, () =>
      this.reroute(HEAT.settling * this.temperature),
    );
    return this.settle(isOver);
  }

  private repeat({ until, steps }: Allotment, isOver: () => boolean, step: (progress: number) => void): void {
    const began = clock();
    for (let done = 0; done % STEPS_PER_LOOK > 0 || !isOver(); done++, this.taken++) {
      const progress = Math.max(done / steps, until === Infinity ? 0 : (clock() - began) / Math.max(0, until - began));
      if (!(progress < 1)) return;
      step(progress);
    }
  }

  private reroute(temperature: number): void {
    const { wrecker, rebuilder, ruin } = this.annealer;
    const threshold = this.begin(temperature);
    this.end(wrecker.wreckDay() && rebuilder.rebuild(threshold, ruin.hasCascaded));
  }

  /** At a high price a step moves only a few jobs. Among the many ways to redo whole strings, it would pick the detours. */
  private rebook(temperature: number): void {
    const { solution, wrecker, rebuilder, ruin, evenness, random, best } = this.annealer;
    evenness.price = this.price * this.priceUnit;
    const allowance = this.begin(temperature) + evenness.cost();
    const seed = best.jobs[random.below(best.jobs.length)];
    const isRuined =
      this.price < PRICE.mostForStrings && random.chance(STRING_SHARE)
        ? wrecker.wreck(wrecker.stopOf(seed), 0)
        : this.lift(seed);
    const penaltyChange = isRuined && rebuilder.rebuild(allowance, ruin.hasCascaded) ? this.penaltyChange() : Infinity;
    if (penaltyChange <= 0) evenness.update();
    this.end(penaltyChange <= 0 && solution.routeCostChange() + penaltyChange + evenness.cost() < allowance);
    evenness.price = 0;
  }

  private penaltyChange(): number {
    const { solution, pool, layout } = this.annealer;
    let change = 0;
    for (const job of pool.jobs.subarray(0, pool.size)) {
      if (solution.isRouted(job) === solution.absent.has(job))
        change += solution.isRouted(job) ? -layout.penalty[job] : layout.penalty[job];
    }
    return change;
  }

  /** Takes off a job, and a few others from near it or from anywhere. */
  private lift(seed: number): boolean {
    const { ruin, random, best, layout } = this.annealer;
    const { neighbours, firstNode, jobOf } = layout;
    ruin.withdraw(seed);
    for (let left = random.below(MOST_LIFTED); left > 0 && neighbours.count > 0; left--) {
      const near = neighbours.nodes[neighbours.listOf(firstNode[seed]) + random.below(neighbours.count)];
      ruin.withdraw(random.chance(0.5) ? jobOf[near] : best.jobs[random.below(best.jobs.length)]);
    }
    return ruin.release(1);
  }

  /** Moves single visits within their days until none has a cheaper place. Returns the balance then. */
  private settle(isOver: () => boolean): number {
    const { solution, layout, evenness } = this.annealer;
    const { days, firstNode } = layout;
    for (let day = 0, tried = 0; day < days.count; day++) {
      const visits = Array.from({ length: days.jobs }, (_, job) => days.visitOn(job, day));
      const routed = visits.filter((visit) => solution.chains.tourOf[firstNode[visit]] !== NONE);
      for (let at = 0, unmoved = 0; unmoved < routed.length; at = (at + 1) % routed.length) {
        if (++tried % (8 * STEPS_PER_LOOK) === 0 && isOver()) return 0;
        unmoved = this.relocate(routed[at]) ? 0 : unmoved + 1;
      }
    }
    this.onSettled(this.annealer.current());
    evenness.update(solution.fleet.tours);
    return evenness.balance.value();
  }

  private relocate(visit: number): boolean {
    const { solution, layout, pool, ruin, placer, scale } = this.annealer;
    const tour = solution.tourOf(layout.firstNode[visit])!;
    pool.clear();
    ruin.remove(tour, visit);
    // A saving within rounding would be found for ever.
    const margin = 1e-6 * scale + 1e-12 * solution.routeCost;
    const isMoved = ruin.mend(tour, 0) && placer.insert(visit, -solution.routeCostChange() - margin, false);
    return this.end(isMoved && solution.routeCostChange() < -margin);
  }

  /** Returns the most that the step may add. */
  private begin(temperature: number): number {
    const { pool, haste, random } = this.annealer;
    pool.clear();
    haste.beginStep();
    return -temperature * Math.log(1 - random.next());
  }

  /** Returns whether the step is kept. */
  private end(isWanted: boolean): boolean {
    const { annealer } = this;
    annealer.evenness.noteTouched();
    const isKept = isWanted && annealer.haste.confirmStep();
    if (isKept) annealer.commit();
    else annealer.solution.rollBack();
    return isKept;
  }
}
