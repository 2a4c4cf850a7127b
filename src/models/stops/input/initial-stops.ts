import { NONE } from '../../../engine/problem.js';
import { quote } from '../../wording.js';
import type { Precedence, Vehicle } from '../model.js';
import type { Cast } from './cast.js';
import type { Reference } from './fields/values.js';
import type { Seating } from './rounds.js';

interface Seat {
  readonly vehicle: number;
  readonly position: number;
  readonly reference: Reference;
}

/** By vehicle. They must keep the given precedences. */
export function readInitialStops(
  cast: Cast,
  seating: Seating,
  precedences: readonly Precedence[],
): Vehicle['initialStops'][] {
  const seats = new Map<number, Seat>();
  const routes = cast.vehicles.entries.map(({ id, draft }, vehicle) => {
    let alternate: string | undefined;
    return (draft.initial_stops?.value ?? []).map((given, position) => {
      const reference = { id: given.id, place: given.place.about(id) };
      const stop = seating.seat(reference, vehicle);
      if (stop !== NONE && !seats.has(stop)) seats.set(stop, { vehicle, position, reference });
      if (cast.isAlternate(stop)) {
        const message = `is a second alternate stop, after ${quote(alternate ?? '')}, but a vehicle serves at most one`;
        if (alternate !== undefined) reference.place.error(message, given.id);
        alternate ??= given.id;
      }
      return { stop, isFixed: given.isFixed, path: given.place.path };
    });
  });

  const nameOf = (stop: number): string => quote(cast.stops.entries[stop].id ?? '');
  const report = (seat: Seat | undefined, message: string): void =>
    seat?.reference.place.error(message, seat.reference.id);
  for (const { earlier, later } of seats.size > 0 ? precedences : []) {
    const [first, second] = [seats.get(earlier), seats.get(later)];
    if (first?.vehicle !== second?.vehicle) {
      const missing = nameOf(first ? later : earlier);
      report(first ?? second, `needs ${missing} among the same vehicle's initial stops, since precedence links them`);
    } else if (first && second && first.position > second.position) {
      report(first, `must come before ${nameOf(later)}, which it precedes`);
    }
  }
  return routes;
}
