import { Referee } from '../evaluate/referee.js';
import { Layout } from '../layout/layout.js';
import { longTrips, polish } from '../long-routes/polish.js';
import type { Plan } from '../plan.js';
import { draftOf, isCheaper, planOf } from '../solution/draft.js';
import { construct } from '../start/construct.js';
import { soften } from '../start/soften.js';
import type { Team } from '../threads/team.js';
import { T } from '../tuning.js';
import { Annealer } from './annealer.js';
import { costScale } from './scale.js';
import { anneal, shareOf, type Allotment, type Spell } from './spell.js';
import { Squeezer } from './squeezer.js';

/** Temperatures, in typical legs. Windows put higher barriers between good plans. */
const HEAT = {
  untimed: { hot: T('HOT', 0.6), cold: T('COLD', 0.035) },
  timed: { hot: T('HOT', 3), cold: T('COLD', 0.08) },
};
/** The share of tours that may be overloaded. It passes through 0 shortly before the end. */
const OVERLOADS = { first: T('F', 0.4), last: -T('F', 0.4) * T('FE', 0.12) };
/** The shares of a round that go to each kind of work where it is called for. Annealing gets the rest. */
const SHARES = { softening: 0.5, squeezing: T('SQUEEZE', 0.5), polishing: 0.25 };

/** What one round of the search consists of. Each stage goes on from the best plan so far. */
export class Strategy {
  private readonly squeezer: Squeezer;
  private readonly soft: Annealer | undefined;

  constructor(
    private readonly annealer: Annealer,
    private readonly team: Team,
    start: Plan,
    private readonly isOver: () => boolean,
  ) {
    annealer.setScale(costScale(annealer.solution));
    this.squeezer = new Squeezer(annealer);
    const softened = soften(annealer.layout.problem);
    this.soft = softened && new Annealer(new Layout(new Referee(softened, start)), annealer.random.below(2 ** 31));
  }

  /** `lastStep` counts from the start of the search. */
  runRound(until: number, lastStep: number): void {
    const { annealer, team, squeezer, soft, isOver } = this;
    const rest = (share = 1): Allotment => shareOf({ until, steps: lastStep - team.steps }, share);
    team.regroup(annealer);
    if (soft !== undefined) this.searchSoftly(soft, rest(SHARES.softening));
    if (squeezer.isCalledFor()) {
      squeezer.run(rest(SHARES.squeezing), team.counting(isOver));
      team.regroup(annealer);
    }
    const hasLongTrips = longTrips(annealer.solution).length > 0;
    if (!hasLongTrips || !this.isOnlyAboutOrder()) {
      team.cool(annealer, spellOf(annealer, rest(hasLongTrips ? 1 - SHARES.polishing : 1)), isOver);
    }
    if (!hasLongTrips) return;
    team.regroup(annealer);
    polish(annealer, rest(), team.counting(isOver));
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

function spellOf({ scale, layout, best, overloading }: Annealer, allotment: Allotment): Spell {
  const { hot, cold } = layout.isTimed ? HEAT.timed : HEAT.untimed;
  const overloads = overloading.isPossible() && (!layout.isTimed || T('TOV', 0)) ? OVERLOADS : { first: 0, last: 0 };
  return {
    ...allotment,
    first: { temperature: hot * scale, overloads: overloads.first },
    last: { temperature: cold * scale, overloads: overloads.last },
    jobs: best.jobs.length,
  };
}
