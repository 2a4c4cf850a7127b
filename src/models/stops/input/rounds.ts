// The lists of stops that vehicles have: alternates, initial stops, and the routes of a request.
import { remembered } from '../../../base/memo.js';
import { NONE } from '../../../engine/problem.js';
import type { Route } from '../../../gen/dray/stops/v1/stops.js';
import type { Place } from '../../place.js';
import { quote } from '../../wording.js';
import type { Cast } from './cast.js';
import { distinct, type Reference } from './fields/values.js';

/** By vehicle. Those that share a default share its list. */
export function readAlternates(cast: Cast): (readonly number[])[] {
  const lists = new Map<unknown, number[]>();
  const alternateOf = (reference: Reference): number[] => {
    const stop = cast.stops.positionOf(reference);
    if (cast.isAlternate(stop)) return [stop];
    if (stop !== NONE) reference.place.error('must name one of alternate_stops, not an ordinary stop', reference.id);
    return [];
  };
  return cast.vehicles.entries.map(({ draft: { alternate_stops: given } }) =>
    remembered(lists, given, () => given?.value?.flatMap(alternateOf) ?? []),
  );
}

/** Puts stops on vehicles: an ordinary stop on only one, and an alternate on any that lists it. */
export class Seating {
  private readonly vehicleOf = new Map<number, number>();

  constructor(
    private readonly cast: Cast,
    private readonly alternates: readonly (readonly number[])[],
  ) {}

  /** The stop, or NONE if the id is unknown. */
  seat(reference: Reference, vehicle: number): number {
    const { cast } = this;
    const { id, place } = reference;
    const stop = cast.stops.positionOf(reference);
    const holder = this.vehicleOf.get(stop);
    if (cast.isAlternate(stop)) {
      if (!this.alternates[vehicle].includes(stop)) place.error("must be among the vehicle's alternate_stops", id);
    } else if (holder !== undefined) {
      place.error(`must be on one vehicle only, but ${quote(cast.vehicles.entries[holder].id ?? '')} has it too`, id);
    } else if (stop !== NONE) {
      this.vehicleOf.set(stop, vehicle);
    }
    return stop;
  }
}

/** A request's own plan. Both lists are by vehicle, and name stops by their places in the model. */
export interface GivenPlan {
  readonly routes: readonly number[][];
  /** With where the request pins each. */
  readonly pins: readonly ReadonlyMap<number, string>[];
}

/** A plan may break any rule, but must name what there is. */
export function readRoutes(root: Place, routes: readonly Route[], cast: Cast, seating: Seating): GivenPlan {
  const plan = cast.vehicles.entries.map((): number[] => []);
  const pins = plan.map(() => new Map<number, string>());
  const routed = new Set<number>();
  routes.forEach(({ vehicleId, stopIds, pinnedStopIds }, index) => {
    const place = root.at('routes', index, vehicleId);
    if (!vehicleId) return place.at('vehicleId').error('is required');
    const vehicle = cast.vehicles.positionOf({ id: vehicleId, place: place.at('vehicleId') });
    if (vehicle === NONE) return;
    if (routed.has(vehicle)) return place.at('vehicleId').error('must not name a vehicle that has a route already');
    routed.add(vehicle);

    // A route of the output has these two, and may be sent back as it is.
    const isTerminus = (id: string, at: number): boolean =>
      !cast.stops.has(id) &&
      ((at === 0 && id === `${vehicleId}-start`) || (at === stopIds.length - 1 && id === `${vehicleId}-end`));
    const stops = stopIds.flatMap((id, at) => (isTerminus(id, at) ? [] : { id, place: place.at('stopIds', at) }));
    const listed = distinct(stops);
    plan[vehicle] = listed.map((stop) => seating.seat(stop, vehicle));

    const stopOf = new Map(listed.map(({ id }, at) => [id, plan[vehicle][at]]));
    pinnedStopIds.forEach((id, at) => {
      const stop = stopOf.get(id);
      if (stop === undefined) place.at('pinnedStopIds', at).error("must be one of this route's stopIds", id);
      else pins[vehicle].set(stop, `routes[${index}].pinnedStopIds[${at}]`);
    });
  });
  return { routes: plan, pins };
}
