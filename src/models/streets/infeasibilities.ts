import { remembered } from '../../base/memo.js';
import { exceeds } from '../../engine/evaluate/tolerance.js';
import { NONE } from '../../engine/problem.js';
import type {
  SolutionResponse_Infeasibility as Infeasibility,
  SolutionResponse_Infeasibility_Info as Info,
} from '../../gen/dray/streets/v1/streets.js';
import { counted, figure, quote } from '../wording.js';
import type { Journey } from './driver.js';
import type { Misfit } from './misfits.js';
import type { Round } from './round.js';
import { farFromRoads } from './survey.js';

/** Each of a pass's collections would otherwise list all the rest. */
const MOST_COMPANIONS = 50;

export interface Reason extends Omit<Info, 'constrainingCollectionIds'> {
  /** It holds for the collection's pass as a whole. So does any that has a bound. */
  readonly isOfPass?: boolean;
}

/** Gathers what is wrong with each collection of a plan. Those that are unmatched are on it from the start. */
export class Infeasibilities {
  private readonly reasons = new Map<number, Reason[]>();

  constructor(private readonly round: Round) {
    round.model.collections.forEach(({ location, segmentId }, collection) => {
      if (round.passOf[collection] !== NONE) return;
      this.add(collection, { message: `It ${farFromRoads(round.survey.matcher, location, segmentId)}.` });
    });
  }

  /** For each matched collection that is on no journey. */
  addAbsences(journeys: readonly Journey[], reasonsOf: (pass: number) => readonly Reason[]): this {
    const isServed = new Uint8Array(this.round.passOf.length);
    for (const { halts } of journeys)
      for (const { call } of halts) if (call && 'collection' in call) isServed[call.collection] = 1;
    this.round.passOf.forEach((pass, collection) => {
      if (pass !== NONE && isServed[collection] === 0)
        for (const reason of reasonsOf(pass)) this.add(collection, reason);
    });
    return this;
  }

  /** Returns a warning for a breach that no collection can bear. */
  addBreaches({ vehicle, halts }: Journey): string[] {
    const { model, passes, passOf } = this.round;
    const { id, capacity, startTime, endTime } = model.vehicles[vehicle];
    const duration = halts[halts.length - 1].arrival.time;
    let isLate = exceeds(duration, endTime - startTime);
    let site = NONE;
    for (const { call, departure } of halts.toReversed()) {
      if (call === undefined) continue;
      if ('site' in call) {
        ({ site } = call);
        continue;
      }
      const { collection } = call;
      if (exceeds(departure.load, capacity)) {
        const message = `It leaves ${quote(id)} with a load of ${figure(departure.load)}, above its capacity of ${figure(capacity)}.`;
        this.add(collection, { message, dimId: 'capacity', limit: capacity, value: departure.load });
      }
      if (isLate) {
        const message = `It is the last of ${quote(id)}, which ends at ${figure(startTime + duration)}, after its endTime of ${figure(endTime)}.`;
        this.add(collection, { message, dimId: 'time', limit: endTime, value: startTime + duration });
      }
      if (site !== passes[passOf[collection]].site) {
        const [wrong, right] = [model.offloadSites[site].id, model.collections[collection].offloadSiteId];
        this.add(collection, { message: `It is offloaded at ${quote(wrong)}, but is bound for ${quote(right)}.` });
      }
      isLate = false;
    }
    return isLate
      ? [`${quote(id)} collects nothing, and ends at ${figure(startTime + duration)}, after its endTime`]
      : [];
  }

  list(): Infeasibility[] {
    return [...this.reasons]
      .sort(([a], [b]) => a - b)
      .map(([collection, reasons]) => ({
        collectionId: this.round.model.collections[collection].id,
        infeasibilityInfo: reasons.map(({ isOfPass, ...reason }) => ({
          ...reason,
          constrainingCollectionIds: isOfPass || reason.dimId ? this.companionsOf(collection) : [],
        })),
      }));
  }

  private add(collection: number, reason: Reason): void {
    remembered(this.reasons, collection, () => []).push(reason);
  }

  private companionsOf(collection: number): string[] {
    const { model, passes, passOf } = this.round;
    return passes[passOf[collection]].services[0].collections
      .slice(0, MOST_COMPANIONS + 1)
      .filter((other) => other !== collection)
      .slice(0, MOST_COMPANIONS)
      .map((other) => model.collections[other].id);
  }
}

export function misfitReason(misfit: Misfit): Reason {
  const [limit, value, vehicles] = [figure(misfit.limit), figure(misfit.value), counted(misfit.count, 'vehicle')];
  const message =
    misfit.dimId === 'capacity'
      ? `Its street is collected in one pass of ${value}, too much for ${vehicles}: the most that fits is ${limit}.`
      : `Its street takes too long for ${vehicles}, even with nothing else to do: the best would end at ${value}, after ${limit}.`;
  return { ...misfit, message };
}
