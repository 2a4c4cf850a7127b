import type { Solution } from '../solution/solution.js';
import type { Annealer } from './annealer.js';
import { fineScale } from './scale.js';
import type { Spell } from './spell.js';

/**
 * Temperatures, in typical legs. The first is also multiplied by the square root of a trip's stops: longer routes, like
 * windows, put higher barriers between good plans. The last is on the fine scale.
 */
const HEAT = {
  untimed: { first: 0.2, last: 0.04 },
  timed: { first: 0.45, last: 0.075 },
};
const LONGEST_TRIP = 60;
/** A job that changes its days changes several routes at once. */
const HEAT_OF_DAYS = 2;
/** The share of tours that may be overloaded. It passes through 0 with a quarter to go. With windows it gains nothing. */
const OVERLOADS = { first: 0.3, last: -0.1 };
const NO_OVERLOADS = { first: 0, last: 0 };
/** The last quarter goes by the true shared costs. */
const SMOOTHNESS = { first: 1, last: -1 / 3 };
/** Where waiting is paid for, a detour that fills a wait seems free, yet it uses up the room that other jobs need. */
const TOLL = { first: 0.5, last: 0 };
/** A job whose penalty is this many typical legs is all but compulsory. */
export const COMPULSORY = 100;
/** With windows the number of routes freezes early, so repeated coolings lean towards fewer, neither and more. */
const LEANINGS = [5, 0, -2.5];
/** Optional jobs often pay only together, on a route that is yet to be opened. */
const LEANING_WITH_OPTIONAL_JOBS = -4;
/** The further crowding, in first temperatures, for each leg's worth of fixed costs that a stop bears; and the most. */
const THRIFT = { rate: 6, most: 8 };

/** The climates for the `turn`-th cooling of the annealer's solution. All follow from that solution's own figures. */
export function climatesOf(
  { scale, layout, overloading, solution }: Annealer,
  turn: number,
): Pick<Spell, 'first' | 'last'> {
  const length = Math.sqrt(Math.min(LONGEST_TRIP, Math.max(1, solution.meanTripSize())));
  const heat = layout.isTimed ? HEAT.timed : HEAT.untimed;
  const overloads = !layout.isTimed && overloading.isPossible() ? OVERLOADS : NO_OVERLOADS;

  const skipsJobs = solution.absent.toArray().some((job) => layout.penalty[job] < COMPULSORY * scale);
  const leaning = skipsJobs ? LEANING_WITH_OPTIONAL_JOBS : layout.isTimed ? LEANINGS[turn % LEANINGS.length] : 0;
  const fixedCosts = solution.fleet.used.reduce((sum, { profile }) => sum + profile.openingCost, 0);
  const thrift = skipsJobs
    ? 0
    : Math.min(
        THRIFT.most,
        (THRIFT.rate * Math.max(0, fixedCosts)) /
          (scale * (layout.days.exist ? layout.days.visits : layout.visits.length)),
      );
  const temperature = heat.first * length * (layout.days.exist ? HEAT_OF_DAYS : 1);
  const refund = refundedShare(solution);
  return {
    first: {
      temperature: temperature * scale,
      overloads: overloads.first,
      crowding: leaning / length + thrift * temperature,
      smoothness: SMOOTHNESS.first,
      toll: TOLL.first * refund,
    },
    last: {
      temperature: heat.last * fineScale(solution, scale),
      overloads: overloads.last,
      crowding: 0,
      smoothness: SMOOTHNESS.last,
      toll: TOLL.last * refund,
    },
  };
}

/** The share of the cost of driving that would be paid anyway, were the time spent on waiting. */
function refundedShare({ fleet, chains, layout }: Solution): number {
  let [driving, waiting] = [0, 0];
  for (const { start, end, profile, length } of layout.isTimed ? fleet.used : []) {
    driving += profile.rate * length;
    for (let node = start; node !== end; node = chains.next[node]) waiting += profile.waitPrice * chains.legTime[node];
  }
  return driving > 0 ? Math.min(1, waiting / driving) : 0;
}
