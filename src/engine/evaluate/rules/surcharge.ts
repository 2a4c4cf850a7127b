import type { Surcharge } from '../../problem.js';
import type { Route } from '../route.js';
import { exceeds, laxityOf } from '../tolerance.js';
import type { Rule, Verdict } from '../verdict.js';

const LAXITY = laxityOf({ isPrecise: true });

/** A route pays for each unit by which a load is over its limit. The flat cost is the plan's to pay. */
export class SurchargeRule implements Rule {
  constructor(
    private readonly surcharge: Surcharge,
    private readonly index: number,
    private readonly type: number,
  ) {}

  check({ tasks, last }: Route, verdict: Verdict): void {
    const { quantities, startLoads, limits, unitCost, isSummed } = this.surcharge;
    const limit = limits[this.type];
    let load = startLoads[this.type];
    let excess = 0;
    for (let stop = 0; stop <= last; stop++) {
      if (stop > 0 && stop < last) load += quantities[tasks[stop]];
      if ((isSummed || stop === last) && exceeds(load, limit, LAXITY)) excess += load - limit;
    }
    if (excess > 0) verdict.surcharged |= 1 << this.index;
    verdict.charge(unitCost * excess, isSummed);
  }
}
