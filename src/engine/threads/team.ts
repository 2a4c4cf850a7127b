import type { Layout } from '../layout/layout.js';
import { clock } from '../options.js';
import type { Plan } from '../plan.js';
import { Random } from '../random.js';
import type { Annealer } from '../search/annealer.js';
import { anneal, climateAt, type Spell } from '../search/spell.js';
import { isCheaper, type Draft } from '../solution/draft.js';
import { carryOut } from './assignment.js';
import { Helper } from './helper.js';
import type { Outcome } from './messages.js';
import { divide, unite } from './regions.js';

/** A region needs this many jobs and routes to leave the search enough to choose from. */
const JOBS_PER_REGION = 120;
const TOURS_PER_REGION = 3;
/** How long the threads work between two exchanges. */
const PART_MS = { least: 30, perJob: 0.02 };
/** The climate changes only between the parts of a spell. */
const LEAST_PARTS = 20;
/** How long a thread that has been told to halt is waited for. */
const GRACE_MS = 50;

/** The threads of one search. They divide a large problem by region, and each work on the whole of a small one. */
export class Team {
  steps = 0;
  private readonly helpers: readonly Helper[];
  private readonly random: Random;
  private bestOfAll: Draft | undefined;

  /** Hiring comes before anything else, so that the helpers load while the leader lays the problem out. */
  constructor(threads: number, seed: number) {
    this.random = new Random(seed + 1);
    this.helpers = Array.from({ length: threads - 1 }, () => Helper.hire());
  }

  brief({ problem, tables }: Layout, start: Plan): void {
    for (const helper of this.helpers) helper.send({ kind: 'prepare', problem, start, tables });
  }

  best(leader: Annealer): Draft {
    return this.bestOfAll ?? leader.best;
  }

  /** Puts the leader back on the best draft so far. */
  regroup(leader: Annealer): void {
    leader.adopt(this.best(leader));
    this.bestOfAll = undefined;
  }

  /** For work that the leader does alone: a check that also counts the steps it is told of. */
  counting(isOver: () => boolean): (taken: number) => boolean {
    const { steps } = this;
    return (taken) => {
      this.steps = steps + taken;
      return isOver();
    };
  }

  /** Cools once. The leader must have regrouped. */
  cool(leader: Annealer, spell: Spell, isOver: () => boolean): void {
    if (this.helpers.length > 0) this.coolTogether(leader, spell, isOver);
    else anneal(leader, spell, this.counting(isOver));
    leader.overloading.end();
  }

  disband(): void {
    for (const helper of this.helpers) helper.release();
  }

  private coolTogether(leader: Annealer, spell: Spell, isOver: () => boolean): void {
    const { solution } = leader;
    const began = clock();
    const firstStep = this.steps;
    const jobs = this.best(leader).jobs.length;
    const threads = this.helpers.length + 1;
    // A region would not see the other regions' routes, on which these depend.
    const isDivisible =
      !solution.shares.exist && !leader.layout.days.exist && !leader.layout.problem.clustering?.isEnforced;
    const progressAt = (time: number, steps: number): number =>
      Math.max((time - began) / (spell.until - began), steps / spell.steps);
    let drafts = [(this.bestOfAll = { ...this.best(leader) })];

    while (clock() < spell.until && this.steps - firstStep < spell.steps && !isOver()) {
      // Going by steps, the result must not depend on which helper happens to be ready.
      if (spell.until === Infinity) for (const helper of this.helpers) helper.wait(isOver);
      const helpers = this.helpers.filter((helper) => helper.isFree());
      const tours = drafts[0].tours.filter(
        (index) => drafts[0].next[solution.fleet.tours[index].start] !== solution.fleet.tours[index].end,
      );
      const isDivided = isDivisible && jobs >= JOBS_PER_REGION * threads && tours.length >= TOURS_PER_REGION * threads;
      const shares = isDivided
        ? divide(solution, drafts[0], helpers.length + 1, this.random)
        : Array.from({ length: helpers.length + 1 }, (_, i) => drafts[i] ?? drafts[0]);

      const done = this.steps - firstStep;
      const stepsAtOnce = Math.min(threads * (1000 + 10 * jobs), Math.ceil(spell.steps / LEAST_PARTS));
      const steps = Math.min(spell.steps - done, spell.until === Infinity ? stepsAtOnce : Infinity);
      const until =
        spell.until === Infinity ? Infinity : Math.min(spell.until, clock() + PART_MS.least + jobs * PART_MS.perJob);
      const climate = climateAt(spell, Math.min(1, progressAt(clock(), done)), isDivided ? done : done / threads);
      const part = { first: climate, last: climate, until, steps };
      const outcomes = this.share(leader, helpers, shares, part, isOver);
      if (outcomes === undefined) return;

      const whole = drafts[0];
      const gather = (pick: (outcome: Outcome) => Draft): Draft[] =>
        isDivided ? [unite(solution, whole, outcomes.map(pick))] : outcomes.map(pick);
      for (const { steps } of outcomes) this.steps += steps;
      for (const draft of gather(({ best }) => best)) if (isCheaper(draft, this.bestOfAll)) this.bestOfAll = draft;
      drafts = gather(({ current }) => current);
    }
  }

  /** Has each thread anneal one draft. The spell's steps are shared among them. */
  private share(
    leader: Annealer,
    helpers: readonly Helper[],
    drafts: readonly Draft[],
    spell: Spell,
    isOver: () => boolean,
  ): Outcome[] | undefined {
    const [own, ...others] = drafts.map((draft, i) => ({
      draft,
      spell: { ...spell, steps: Math.floor((spell.steps + i) / drafts.length) },
      scale: leader.scale,
      seed: this.random.below(2 ** 31),
    }));
    others.forEach((assignment, i) => helpers[i].send({ kind: 'anneal', assignment }));
    const outcomes = [carryOut(leader, own, isOver)];
    let haltedAt = Infinity;
    for (const helper of helpers.slice(0, others.length)) {
      const outcome = helper.wait(() => {
        if (haltedAt === Infinity && isOver()) haltedAt = clock();
        if (haltedAt < Infinity) for (const busy of helpers) busy.halt();
        return clock() > haltedAt + GRACE_MS;
      });
      if (outcome === undefined) return undefined;
      outcomes.push(outcome);
    }
    return outcomes;
  }
}
