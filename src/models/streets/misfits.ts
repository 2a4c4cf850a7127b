import { exceeds } from '../../engine/evaluate/tolerance.js';
import { pathWeight } from '../../engine/hubs.js';
import type { HubPaths } from '../../engine/problem.js';
import type { Gazetteer } from './gazetteer.js';
import type { Round } from './round.js';

/** A bound that keeps a pass off some vehicles even when they have nothing else to do: the nearest miss, and how many. */
export interface Misfit {
  readonly dimId: 'capacity' | 'time';
  readonly limit: number;
  readonly value: number;
  readonly count: number;
}

/** Why no vehicle can do a pass on its own. Empty if one can. */
export function misfitsOf(round: Round, gazetteer: Gazetteer, backward: HubPaths, pass: number): Misfit[] {
  const { quantity, stopTime, site } = round.passes[pass];
  const { fixedOffloadTime, offloadTimePerQuantity } = round.model.offloadSites[site];
  const weightOf = (from: number, to: number): number => (from === to ? 0 : pathWeight(backward, to, from));
  const dump = gazetteer.sites[site];
  const misfits = new Map<Misfit['dimId'], Misfit>();
  const note = (dimId: Misfit['dimId'], limit: number, value: number): void => {
    const known = misfits.get(dimId);
    const nearest = known && known.value - known.limit <= value - limit ? known : { dimId, limit, value };
    misfits.set(dimId, { ...nearest, count: (known?.count ?? 0) + 1 });
  };
  for (const [vehicle, { capacity, startTime, endTime }] of round.model.vehicles.entries()) {
    if (exceeds(quantity, capacity)) {
      note('capacity', capacity, quantity);
      continue;
    }
    const outings = gazetteer.services[pass].map((at) => weightOf(gazetteer.starts[vehicle], at) + weightOf(at, dump));
    const driving = round.tariff.time(Math.min(...outings) + weightOf(dump, gazetteer.ends[vehicle]));
    const duration = driving + stopTime + fixedOffloadTime + offloadTimePerQuantity * quantity;
    if (!exceeds(duration, endTime - startTime)) return [];
    note('time', endTime, startTime + duration);
  }
  return [...misfits.values()];
}

/**
 * Whether no plan at all can have the pass. Driving is left aside: the cheapest way may be slow, and the way by other
 * collections quicker.
 */
export function isHopeless({ passes, model }: Round, pass: number): boolean {
  const { quantity, stopTime, site } = passes[pass];
  const { fixedOffloadTime, offloadTimePerQuantity } = model.offloadSites[site];
  const work = stopTime + fixedOffloadTime + offloadTimePerQuantity * quantity;
  return model.vehicles.every(
    ({ capacity, startTime, endTime }) => exceeds(quantity, capacity) || exceeds(work, endTime - startTime),
  );
}
