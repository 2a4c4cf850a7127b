// What to tell the user when there is no cheapest plan, or a plan misses a range for free.
import { describeFault, DrayError, type Fault } from '../../base/errors.js';
import { Review, type Place } from '../place.js';
import { figure, listed } from '../wording.js';
import type { Compiled } from './compile.js';
import { missOf } from './costing.js';
import type { Impasse } from './solver/messages.js';

const MOST_NAMED = 8;

export function impasseError({ places, network }: Compiled, impasse: Impasse): DrayError {
  const names = (all: readonly number[], placeOf: (index: number) => Place): string => {
    const distinct = [
      ...new Set(all.slice(0, 1000).map((index) => describeFault(placeOf(index).fault('')).slice(0, -2))),
    ];
    return listed(distinct.slice(0, MOST_NAMED), distinct.length);
  };
  const general = (message: string): Fault => ({ path: 'model', message });
  switch (impasse.cause) {
    case 'arithmetic':
      return new DrayError('invalid', [
        general('has costs or amounts too far apart in size for the solver; use smaller penalties, or other units'),
      ]);
    case 'unbounded':
      return new DrayError('invalid', [
        general(
          `has an unbounded objective: it earns without end by way of ${names(impasse.columns, places.columns)}. Limit that by a flow constraint, or by a maximum whose penalty outweighs the revenue`,
        ),
      ]);
    case 'choices':
      return new DrayError('invalid', [
        general(
          `has hard constraints that cannot all hold: its flowConstraints need more sources than are allowed, as by ${names(impasse.choices, places.choices)}`,
        ),
      ]);
    case 'limits': {
      const conflict = impasse.others.length > 0 ? `, given ${names(impasse.others, places.limits)}` : '';
      const faults = impasse.missed.slice(0, MOST_NAMED).map(({ limit, by }) => {
        const { min, max } = network.limits[limit];
        const reach =
          by > 0
            ? `flowMin is ${figure(min)}, but it reaches only ${figure(min - by)}`
            : `flowMax is ${figure(max)}, but it must carry ${figure(max - by)}`;
        return places.limits(limit).fault(`cannot hold: ${reach}${conflict}`);
      });
      return new DrayError('invalid', [general('has hard constraints that cannot all hold'), ...faults]);
    }
  }
}

export function freeMisses({ network, places }: Compiled, amounts: Float64Array): string[] {
  const { warnings } = new Review();
  network.blocks.forEach(({ ranges }, block) => {
    ranges.forEach((range, index) => {
      const miss = range.penalty === 0 ? missOf(range, amounts) : 0;
      if (miss > 0)
        warnings.add(
          places
            .blocks(block)
            .at('dimensionRanges', index)
            .fault(`is missed by ${figure(miss)}, as its flowPenalty of 0 binds nothing`),
        );
    });
  });
  return warnings.faults().map(describeFault);
}
