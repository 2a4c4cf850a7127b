import { NONE } from '../../engine/problem.js';
import type { CollectionSequence } from '../../gen/dray/streets/v1/streets.js';
import type { Stand } from '../../roads/blocks/kerb.js';
import type { Driver } from './driver.js';
import type { Call, Itinerary, Round } from './round.js';

/** A stop that a sequence names, before it has a direction. */
export type Entry = { readonly collection: number } | { readonly site: number };

export interface Listing {
  readonly vehicle: number;
  readonly entries: readonly Entry[];
}

/** The cheapest way through a listing so far that ends at one stand. */
interface Way {
  readonly call: Call | undefined;
  readonly stand: Stand;
  /** Above that of the cheapest way to this entry, which keeps all its digits on the longest route. */
  readonly weight: number;
  readonly previous: Way | undefined;
}

/** Of sound sequences. Unmatched collections are skipped, and so are sequences that then have nothing. */
export function readSequences({ register, passOf }: Round, sequences: readonly CollectionSequence[]): Listing[] {
  const entriesOf = (id: string): Entry[] => {
    const collection = register.collections.indexOf(id);
    if (collection === NONE) return [{ site: register.sites.indexOf(id) }];
    return passOf[collection] === NONE ? [] : [{ collection }];
  };
  return sequences
    .map(({ vehicleId, collectionId }) => ({
      vehicle: register.vehicles.indexOf(vehicleId),
      entries: collectionId.flatMap(entriesOf),
    }))
    .filter(({ entries }) => entries.length > 0);
}

/** Keeps a listing's order, with a last offload if it lacks one, and serves each collection in the cheapest direction. */
export function followListing(round: Round, driver: Driver, { vehicle, entries }: Listing): Itinerary {
  const { passes, passOf, survey } = round;
  const last = entries[entries.length - 1];
  const offload = 'site' in last ? [] : [{ site: passes[passOf[last.collection]].site }];
  let ways: Way[] = [{ call: undefined, stand: survey.starts[vehicle], weight: 0, previous: undefined }];
  const reach = (call: Call | undefined, stand: Stand): Way =>
    ways
      .map((previous) => ({
        call,
        stand,
        weight: previous.weight + driver.path(previous.stand, stand).weight,
        previous,
      }))
      .reduce((best, way) => (way.weight < best.weight ? way : best));
  for (const entry of [...entries, ...offload]) {
    const choices =
      'site' in entry
        ? [entry]
        : passes[passOf[entry.collection]].services.map(({ direction }) => ({ ...entry, direction }));
    const reached = choices.map((call) => reach(call, round.standOf(call)));
    const least = Math.min(...reached.map(({ weight }) => weight));
    ways = reached.map((way) => ({ ...way, weight: way.weight - least }));
  }
  const calls: Call[] = [];
  for (let way = reach(undefined, survey.ends[vehicle]).previous; way?.call; way = way.previous) calls.push(way.call);
  return { vehicle, calls: calls.reverse() };
}
