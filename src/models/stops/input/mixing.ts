import { remembered } from '../../../base/memo.js';
import type { Place } from '../../place.js';
import { figure, quote } from '../../wording.js';
import type { Cast } from './cast.js';

interface Tally {
  readonly name: string;
  readonly place: Place;
  sum: number;
}

/** Of each kind, a chain of stops carries goods of one name, and unloads all that it loads. */
export function checkMixingItems(cast: Cast, chains: readonly (readonly number[])[]): void {
  const stops = cast.stops.entries;
  const concerned = new Set(chains.filter((_, stop) => stops[stop].draft.mixing_items && !cast.isAlternate(stop)));
  for (const chain of concerned) {
    const tallies = new Map<string, Tally>();
    let isInDoubt = false;
    for (const stop of chain.toSorted((a, b) => a - b)) {
      const items = stops[stop].draft.mixing_items;
      isInDoubt ||= items !== undefined && !items.value;
      for (const [kind, { value: item, place }] of items?.value ?? []) {
        isInDoubt ||= !item;
        if (!item) continue;
        const tally = remembered(tallies, kind, () => ({ name: item.name, place, sum: 0 }));
        tally.sum += item.quantity;
        if (item.name === tally.name) continue;
        const reason = `as at ${tally.place.path}, since precedence links the two stops`;
        place.at('name').error(`must be ${quote(tally.name)}, ${reason}`, item.name);
      }
    }
    for (const { place, sum } of tallies.values()) {
      if (sum === 0 || isInDoubt) continue;
      place.error(`must sum to 0 over the stops that precedence links to this one, but sums to ${figure(sum)}`);
    }
  }
}
