import type { Clustering } from '../../problem.js';
import { kilometresTo } from '../../transit.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** A route pays for how far its tasks lie from their centre. */
export class SpreadRule implements Rule {
  constructor(private readonly clustering: Clustering) {}

  check({ locations, last }: Route, verdict: Verdict): void {
    const { globe, cost } = this.clustering;
    let [longitude, latitude, sum] = [0, 0, 0];
    for (let stop = 1; stop < last; stop++) {
      longitude += globe.longitude[locations[stop]];
      latitude += globe.latitude[locations[stop]];
    }
    for (let stop = 1; stop < last; stop++) {
      sum += kilometresTo(globe, locations[stop], longitude / (last - 1), latitude / (last - 1)) ** 2;
    }
    verdict.charge(cost * sum, false);
  }
}
