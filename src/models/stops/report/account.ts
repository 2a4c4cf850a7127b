import type { Stop } from '../model.js';
import type { Itinerary } from './itinerary.js';
import type { CheckObjective } from './output.js';
import { sum, type Term } from './terms.js';

/** A plan's objective, term by term. */
export class Account {
  /** By term and vehicle. */
  private readonly shares: readonly number[][];
  private readonly penalties: number;
  private readonly bases: readonly number[];

  constructor(
    private readonly terms: readonly Term[],
    itineraries: readonly Itinerary[],
    unplanned: readonly Stop[],
  ) {
    this.shares = terms.map((term) => itineraries.map((itinerary) => term.shareOf(itinerary)));
    this.penalties = penaltiesOf(unplanned);
    this.bases = terms.map((term, at) => totalOf(term, this.shares[at], this.penalties));
  }

  get objective(): CheckObjective {
    return this.weighed(this.bases);
  }

  /** The change if a vehicle had this itinerary instead, which takes on these stops. */
  changeWith(itinerary: Itinerary, taken: readonly Stop[]): CheckObjective {
    const penalties = this.penalties - penaltiesOf(taken);
    return this.weighed(
      this.terms.map((term, at) => {
        const shares = this.shares[at].with(itinerary.vehicle, term.shareOf(itinerary));
        return totalOf(term, shares, penalties) - this.bases[at];
      }),
    );
  }

  private weighed(bases: readonly number[]): CheckObjective {
    const terms = this.terms.map(({ name, factor }, at) => ({
      name,
      factor,
      base: bases[at],
      value: factor * bases[at],
    }));
    return { value: sum(terms.map(({ value }) => value)), terms };
  }
}

function totalOf(term: Term, shares: readonly number[], penalties: number): number {
  return term.total ? term.total(shares, penalties) : sum(shares);
}

/** An alternate's penalty is its vehicle's to pay. */
function penaltiesOf(stops: readonly Stop[]): number {
  return sum(stops.map(({ isAlternate, unplannedPenalty }) => (isAlternate ? 0 : unplannedPenalty)));
}
