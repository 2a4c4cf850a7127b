import { shortfallCost } from '../evaluate/rules/shortfall.js';
import type { Layout } from '../layout/layout.js';
import { NONE, type Clustering, type Surcharge } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { kilometresTo } from '../transit.js';

/** What a job adds to the costs that go by a route's set of tasks, whatever their order. The evaluator has the last word. */
export class Premiums {
  private readonly layout: Layout;
  private tasks: readonly number[] = [];
  /** Where clusters are enforced: the only tour with stops that the job may join, or NONE. */
  private nearest = NONE;

  constructor(private readonly solution: Solution) {
    this.layout = solution.layout;
  }

  begin(job: number): void {
    const { jobs, clustering } = this.layout.problem;
    this.tasks = jobs[job].tasks;
    if (clustering?.isEnforced) this.nearest = this.nearestTour(clustering);
  }

  /** Infinity if the job may not join the tour. */
  on(tour: Tour): number {
    const { clustering, surcharges } = this.layout.problem;
    const { leastTasks } = tour.profile.type;
    const size = tour.size + this.tasks.length;
    let cost = shortfallCost(leastTasks, size) - shortfallCost(leastTasks, tour.size);
    if (clustering !== undefined && tour.size > 0) {
      if (clustering.isEnforced && tour.index !== this.nearest && !this.isTied()) return Infinity;
      if (clustering.cost > 0) cost += (clustering.cost * this.squaresFrom(tour, clustering) * tour.size) / size;
    }
    let surcharged = tour.surcharged;
    for (let bit = 0; surcharges !== undefined && bit < surcharges.length; bit++) {
      const added = this.addedSurcharge(tour, surcharges[bit]);
      if (added > 0) surcharged |= 1 << bit;
      cost += added * surcharges[bit].unitCost;
    }
    return cost + this.solution.shares.changeIf(tour, size, surcharged);
  }

  /** A job that must stay on its vehicle is only ever put back. */
  private isTied(): boolean {
    return this.layout.commitments.typeOf[this.layout.problem.tasks[this.tasks[0]].job] !== NONE;
  }

  private nearestTour(clustering: Clustering): number {
    let nearest = NONE;
    for (const task of this.tasks) {
      let [own, least] = [NONE, Infinity];
      for (const tour of this.solution.fleet.used) {
        const distance = tour.size === 0 ? Infinity : this.distanceFrom(tour, task, clustering);
        if (distance < least) [own, least] = [tour.index, distance];
      }
      if (task !== this.tasks[0] && own !== nearest) return NONE;
      nearest = own;
    }
    return nearest;
  }

  private squaresFrom(tour: Tour, clustering: Clustering): number {
    return this.tasks.reduce((sum, task) => sum + this.distanceFrom(tour, task, clustering) ** 2, 0);
  }

  private distanceFrom({ longitudes, latitudes, size }: Tour, task: number, { globe }: Clustering): number {
    return kilometresTo(globe, this.layout.problem.tasks[task].location, longitudes / size, latitudes / size);
  }

  /** To the excess at the end of the route. */
  private addedSurcharge(tour: Tour, { quantities, startLoads, limits }: Surcharge): number {
    const { next } = this.solution.chains;
    let excess = startLoads[tour.profile.index] - limits[tour.profile.index];
    for (let node = next[tour.start]; node !== tour.end; node = next[node]) excess += quantities[node];
    const added = this.tasks.reduce((sum, task) => sum + quantities[task], 0);
    return Math.max(0, excess + added) - (tour.isIdle ? 0 : Math.max(0, excess));
  }
}
