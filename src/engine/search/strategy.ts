import { Balancer } from '../calendar/balancer.js';
import { Referee } from '../evaluate/referee.js';
import { Layout } from '../layout/layout.js';
import { longTrips, polish } from '../long-routes/polish.js';
import { clock } from '../options.js';
import type { Plan } from '../plan.js';
import { draftOf, isCheaper, planOf, type Draft } from '../solution/draft.js';
import { construct } from '../start/construct.js';
import { soften } from '../start/soften.js';
import type { Team } from '../threads/team.js';
import { Annealer } from './annealer.js';
import { climatesOf } from './climates.js';
import { costScale } from './scale.js';
import { anneal, shareOf, type Allotment, type Spell } from './spell.js';
import { Squeezer } from './squeezer.js';

/** A round with room for two coolings of this length has two. */
const ENOUGH_STEPS_PER_JOB = 5000;
/** The shares of a round that go to each kind of work where it is called for. Annealing gets the rest. */
const SHARES = { softening: 0.5, squeezing: 0.5, polishing: 0.25, balancing: 0.3 };

/** What one round of the search consists of. Each stage goes on from the best plan so far. */
export class Strategy {
  private readonly squeezer: Squeezer;
  private readonly balancer: Balancer;
  private readonly soft: Annealer | undefined;
  private stepsPerMs = 0;
  private turn = 0;

  constructor(
    private readonly annealer: Annealer,
    private readonly team: Team,
    start: Plan,
    private readonly isOver: () => boolean,
    onSettled: (draft: Draft) => void,
  ) {
    annealer.setScale(costScale(annealer.solution));
    this.squeezer = new Squeezer(annealer);
    this.balancer = new Balancer(annealer, onSettled);
    const softened = soften(annealer.layout.problem);
    this.soft = softened && new Annealer(new Layout(new Referee(softened, start)), annealer.random.below(2 ** 31));
  }

  /** `lastStep` counts from the start of the search. */
  runRound(until: number, lastStep: number): void {
    const { annealer, team, balancer } = this;
    if (!balancer.isCalledFor()) return this.cheapen(until, lastStep);
    const cheapening = shareOf({ until, steps: lastStep - team.steps }, 1 - SHARES.balancing);
    this.cheapen(cheapening.until, team.steps + cheapening.steps);
    team.regroup(annealer);
    balancer.sweep({ until, steps: lastStep - team.steps }, this.stepsPerMs, team.counting(this.isOver));
  }

  private cheapen(until: number, lastStep: number): void {
    const { annealer, team, squeezer, soft, isOver } = this;
    const rest = (share = 1): Allotment => shareOf({ until, steps: lastStep - team.steps }, share);
    team.regroup(annealer);
    if (soft !== undefined) this.searchSoftly(soft, rest(SHARES.softening));
    if (squeezer.isCalledFor()) {
      squeezer.run(rest(SHARES.squeezing), team.counting(isOver));
      team.regroup(annealer);
    }
    const hasLongTrips = longTrips(annealer.solution).length > 0;
    if (!hasLongTrips || !this.isOnlyAboutOrder()) this.cool(rest(hasLongTrips ? 1 - SHARES.polishing : 1));
    if (!hasLongTrips) return;
    team.regroup(annealer);
    polish(annealer, rest(), team.counting(isOver));
  }

  /** Beyond some length a cooling gains little, and it is better to try again, with another leaning. */
  private cool({ until, steps }: Allotment): void {
    const { annealer, team } = this;
    const lastStep = team.steps + steps;
    for (let left = Infinity; left > 1 && !this.isOver();) {
      const began = clock();
      const firstStep = team.steps;
      const expected =
        until === Infinity ? lastStep - firstStep : Math.min(lastStep - firstStep, this.stepsPerMs * (until - began));
      left = Math.max(1, Math.floor(expected / (ENOUGH_STEPS_PER_JOB * annealer.best.jobs.length)));
      const allotment = shareOf({ until, steps: lastStep - firstStep }, 1 / left);
      team.cool(annealer, spellOf(annealer, allotment, this.turn), this.isOver);
      this.stepsPerMs = (team.steps - firstStep) / Math.max(1, clock() - began);
      if (left > 1) team.regroup(annealer);
      this.turn += left > 1 ? 1 : 0;
    }
  }

  /** One trip serves every job, and no job's penalty is low enough to be worth paying. */
  private isOnlyAboutOrder(): boolean {
    const { layout, solution } = this.annealer;
    return (
      layout.problem.vehicles.length === 1 &&
      solution.fleet.used.every(({ size }) => size <= layout.visits.length + 1) &&
      solution.absent.size === 0 &&
      layout.penalty.every((penalty) => penalty > solution.routeCost)
    );
  }

  private searchSoftly(soft: Annealer, allotment: Allotment): void {
    const { annealer } = this;
    const best = { ...annealer.best };
    if (!soft.adopt(draftOf(soft.solution, planOf(annealer.solution, best)))) return;
    construct(soft, this.isOver);
    soft.setScale(costScale(soft.solution));
    anneal(soft, spellOf(soft, allotment), this.team.counting(this.isOver));
    soft.overloading.end();
    const isKept = annealer.adopt(draftOf(annealer.solution, planOf(soft.solution, soft.best)));
    if (!isKept || isCheaper(best, annealer.best)) annealer.adopt(best);
    annealer.setScale(costScale(annealer.solution));
  }
}

function spellOf(annealer: Annealer, allotment: Allotment, turn = 0): Spell {
  return { ...allotment, ...climatesOf(annealer, turn), jobs: annealer.best.jobs.length };
}
