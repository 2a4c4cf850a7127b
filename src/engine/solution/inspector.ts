import type { Rule, Verdict } from '../evaluate/verdict.js';
import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Chains } from './chains.js';
import type { Forecast } from './forecast.js';
import type { Holds } from './holds.js';
import type { Manifests } from './manifests.js';
import type { Timetable } from './timetable.js';
import type { Tour } from './tour.js';
import type { Trips } from './trips.js';

/** Checks a changed tour by the cheapest means that will do: its totals, its caches, a forecast or the evaluator. */
export class Inspector {
  /** Rich tours are timed by forecast. That is quick, but overlooks places that need another start time. */
  usesForecasts: boolean;
  /** Forecasts are taken at their word for now, and so are the bounds on compartments. */
  isHurried = false;
  /** Totals alone describe a tour, so settling one takes no walk along it. */
  private readonly hasNoCaches: boolean;
  private readonly needsManifests: boolean;
  private readonly timeRule: readonly Rule[];

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    private readonly trips: Trips,
    private readonly manifests: Manifests,
    private readonly timetable: Timetable,
    private readonly holds: Holds,
    private readonly forecast: Forecast,
  ) {
    this.timeRule = layout.referee.evaluator.dimensionRules.filter((_, d) => d === layout.times.dimension);
    this.usesForecasts = layout.isTimed && layout.rigour === 'rough';
    this.needsManifests = layout.depots.some(({ isStaggered }) => isStaggered || !layout.hasFlatLoads);
    this.hasNoCaches = layout.hasFlatLoads && !layout.isTimed;
  }

  /** Rebuilds its caches on the way. Flat loads are the caller's to check. */
  keepsBasicRules(tour: Tour): boolean {
    return this.rebuild(tour) && tour.length < Infinity && this.usesReloadsRightly(tour);
  }

  /** Sets `relief`, and `waitingCost` from the running cost unless a forecast has set it. */
  noteWaiting(tour: Tour): void {
    if (tour.forecastCost === Infinity)
      tour.waitingCost = tour.profile.waitPrice > 0 || tour.isRich ? tour.runningCost - tour.savableCost : 0;
    tour.relief = tour.waitingCost + tour.savableCost;
  }

  /** Brings the tour's caches up to date, and returns whether they show it to be feasible. */
  rebuild(tour: Tour): boolean {
    const { layout } = this;
    if (this.hasNoCaches) return true;
    const isWhole = !this.needsManifests || this.manifests.build(tour, this.chains.next);
    const isOnTime = !layout.isTimed || this.keepsTimes(tour);
    return (layout.hasFlatLoads || this.holds.rebuild(tour)) && isOnTime && isWhole;
  }

  loadsNothing(reload: number): boolean {
    return this.layout.hasFlatLoads ? this.trips.isEmpty(reload) : this.manifests.next[reload] === NONE;
  }

  /** Of a tour that keeps the basic rules; Infinity if it breaks another. Sets `savableCost` and `surcharged`. */
  runningCost(tour: Tour): number {
    const { profile } = tour;
    if (!tour.isRich) return this.basicWaitingCost(tour);
    if (!this.isHurried && !this.isConfirmed(tour)) return Infinity;
    const isForeseen = this.isForeseen(tour);
    const rules = isForeseen ? profile.unforeseen : profile.replayed;
    const cost = this.costBy(tour, rules);
    if (rules.length > 0) {
      const { verdict } = this.layout.referee.evaluator;
      tour.savableCost = verdict.savableCost;
      tour.surcharged = verdict.surcharged;
    }
    if (!isForeseen) return cost + (profile.replaysTime ? 0 : this.basicWaitingCost(tour));
    tour.savableCost += this.forecast.vagaries.earlyCost;
    return tour.forecastCost + cost;
  }

  /** Whether the evaluator passes what a hurry takes on trust. */
  isConfirmed(tour: Tour): boolean {
    const isOnTime = !this.isForeseen(tour) || this.costBy(tour, this.timeRule) < Infinity;
    return isOnTime && this.costBy(tour, tour.profile.stowage) < Infinity;
  }

  /** Whether its forecast accounts for all its time rules. */
  private isForeseen(tour: Tour): boolean {
    return tour.forecastCost < Infinity && tour.profile.isForeseeable;
  }

  private keepsTimes(tour: Tour): boolean {
    const { profile } = tour;
    const isForecast = this.usesForecasts && profile.replaysTime && tour.isRich && !tour.isIdle;
    tour.forecastCost = isForecast ? this.forecast.rebuild(tour) : Infinity;
    if (tour.forecastCost < Infinity) return true;
    return this.timetable.rebuild(tour) && !(isForecast && profile.isForeseeable && this.isHurried);
  }

  /** Whether every reload loads something and, where loads are flat, nothing is dropped off before the first. */
  private usesReloadsRightly(tour: Tour): boolean {
    if (this.layout.depots.length === 0) return true;
    const { end } = this.trips;
    for (let reload = end[tour.start]; reload !== tour.end; reload = end[reload]) {
      if (this.loadsNothing(reload)) return false;
    }
    return !this.layout.hasFlatLoads || this.trips.isEmpty(tour.start);
  }

  private basicWaitingCost(tour: Tour): number {
    if (!this.layout.tracksDuration) return 0;
    return tour.profile.waitPrice * (this.timetable.duration(tour) - this.timetable.busy[tour.end]);
  }

  private costBy(tour: Tour, rules: readonly Rule[]): number {
    if (rules.length === 0) return 0;
    const { referee, problem } = this.layout;
    const { route } = referee.evaluator;
    const { breaches, runningCost } = this.judge(tour, rules);
    if (breaches.length === 0) return runningCost;
    const task = route.tasks[Math.max(1, Math.min(breaches[0].stop, route.last - 1))];
    tour.culprit = task === NONE ? NONE : problem.tasks[task].job;
    return Infinity;
  }

  private judge(tour: Tour, rules: readonly Rule[]): Verdict {
    const { profile } = tour;
    const { referee, rigour } = this.layout;
    const { route } = referee.evaluator;
    route.begin(profile.type);
    if (profile.isUnderWay) for (const task of profile.type.commitment?.locked ?? []) route.add(task);
    if (this.layout.depots.length > 0 && (this.hasNoCaches || !this.needsManifests))
      this.manifests.build(tour, this.chains.next);
    this.manifests.expand(tour, this.chains.next, route);
    route.finish();
    return referee.apply(profile.index, rules, rigour);
  }
}
