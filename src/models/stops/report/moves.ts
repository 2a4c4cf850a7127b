import { remembered } from '../../../base/memo.js';
import { evaluatorOf } from '../../../engine/evaluate/plan.js';
import { Prospects, type Prospect } from '../../../engine/index.js';
import type { PlanSchedule } from '../../../engine/plan.js';
import { allows, type Problem } from '../../../engine/problem.js';
import { isCompatible } from '../compile/jobs.js';
import type { Source } from '../compile/source.js';
import type { Point, Stop } from '../model.js';
import type { Account } from './account.js';
import { itineraryOf, type Itinerary } from './itinerary.js';
import type { CheckObjective } from './output.js';
import { centreOf, metresFrom } from './terms.js';
import { violationsOf } from './violations.js';

/** A way for a vehicle to take on a job. */
export interface Move {
  readonly itinerary: Itinerary;
  readonly taken: readonly Stop[];
  readonly change: CheckObjective;
}

/** What stands in the way instead. */
export interface Refusal {
  readonly constraints: readonly string[];
}

/** Finds how each vehicle of a plan could take on a job that is left out. */
export class MoveFinder {
  private readonly prospects: Prospects;
  /** By job and type: all unused vehicles of a type have the same prospect. */
  private readonly idleProspects = new Map<string, Prospect>();
  /** By vehicle, where the cluster constraint holds. */
  private readonly centres: readonly (Point | undefined)[];
  /** By stop: how far the nearest of those is. */
  private readonly nearest = new Map<Stop, number>();

  constructor(
    private readonly source: Source,
    private readonly problem: Problem,
    schedule: PlanSchedule,
    private readonly itineraries: readonly Itinerary[],
    private readonly account: Account,
  ) {
    this.prospects = new Prospects(problem, schedule);
    const isClustered = problem.clustering?.isEnforced;
    this.centres = itineraries.map(({ stops }) => (isClustered && stops.length > 0 ? centreOf(stops) : undefined));
  }

  /** Undefined if `until`, on the engine's clock, came first. */
  find(job: number, vehicle: number, until: number): Move | Refusal | undefined {
    const { source, problem } = this;
    const { model, roster } = source;
    const taken = problem.jobs[job].tasks.map((task) => model.stops[roster.stopOf[task]]);
    if (!allows(problem.jobs[job].vehicleTypes, problem.vehicles[vehicle])) {
      return {
        constraints: [taken.every((it) => isCompatible(it, model.vehicles[vehicle])) ? 'territory' : 'attributes'],
      };
    }
    if (this.isNearerElsewhere(taken, vehicle)) return { constraints: ['cluster'] };

    const ask = (): Prospect => this.prospects.of(job, vehicle, until);
    const isIdle = this.itineraries[vehicle].stops.length === 0;
    const { tasks, isCutShort } = isIdle
      ? remembered(this.idleProspects, `${job} ${problem.vehicles[vehicle]}`, ask)
      : ask();
    if (isCutShort) return undefined;
    const route = evaluatorOf(problem).schedule({ vehicle, tasks });
    if (route.breaches.length > 0) return { constraints: violationsOf(source, route).map((it) => it.constraint) };
    const itinerary = itineraryOf(source, route);
    return { itinerary, taken, change: this.account.changeWith(itinerary, taken) };
  }

  private isNearerElsewhere(stops: readonly Stop[], vehicle: number): boolean {
    const { centres } = this;
    const metresTo = (centre: Point | undefined, stop: Stop): number =>
      centre ? metresFrom(centre, [stop])[0] : Infinity;
    const least = (stop: Stop): number =>
      remembered(this.nearest, stop, () =>
        centres.reduce((least, it) => Math.min(least, metresTo(it, stop)), Infinity),
      );
    return centres[vehicle] !== undefined && stops.some((stop) => metresTo(centres[vehicle], stop) > least(stop));
  }
}
