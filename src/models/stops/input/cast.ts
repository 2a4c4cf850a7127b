import { NONE } from '../../../engine/problem.js';
import { spreadColumns, spreadLists } from './columnar.js';
import { alternatesOfVehicle } from './fields/columns.js';
import type { StopDraft } from './fields/stop.js';
import { stopEntries, type Entry, type Top } from './fields/top.js';
import { listOf, type Reader, type Reference } from './fields/values.js';
import type { VehicleDraft } from './fields/vehicle.js';
import { Roster } from './roster.js';

/** The stops and vehicles of an input, each with all its fields, wherever those were written. */
export class Cast {
  /** The ordinary ones, and then the alternates. */
  readonly stops: Roster<StopDraft>;
  readonly vehicles: Roster<VehicleDraft>;
  readonly ordinaryCount: number;
  /** In the order of a matrix's rows. The columnar form has its alternates among the others. */
  readonly stopsAsListed: readonly Entry<StopDraft>[];

  constructor(
    top: Top,
    readonly isColumnar: boolean,
  ) {
    const readAlternates = <T>(read: Reader<T[]>): T[] =>
      (top.alternate_stops && read(top.alternate_stops.value, top.alternate_stops.place)) ?? [];
    const listed = top.stops?.value ?? [];
    const offers = isColumnar ? readAlternates(listOf(alternatesOfVehicle)) : [];
    const offered = new Set(offers.flatMap(({ stops }) => stops?.value?.map(({ id }): string | undefined => id) ?? []));
    const ordinary = listed.filter(({ id }) => !offered.has(id));
    const alternates = isColumnar ? listed.filter(({ id }) => offered.has(id)) : readAlternates(stopEntries);

    this.stopsAsListed = isColumnar ? listed : [...listed, ...alternates];
    this.stops = new Roster('stop', [...ordinary, ...alternates]);
    this.vehicles = new Roster('vehicle', top.vehicles?.value ?? []);
    this.ordinaryCount = ordinary.length;
    spreadColumns(top, listed, this.vehicles.entries);
    spreadLists(top, offers, this.stops, this.vehicles);
    fillIn(ordinary, top.defaults?.value?.stops?.value);
    fillIn(this.vehicles.entries, top.defaults?.value?.vehicles?.value);
  }

  isAlternate(stop: number): boolean {
    return stop >= this.ordinaryCount;
  }

  /** NONE, and an error, unless the id is that of an ordinary stop. */
  ordinaryStop(reference: Reference): number {
    const stop = this.stops.positionOf(reference);
    if (!this.isAlternate(stop)) return stop;
    reference.place.error('must not name an alternate stop', reference.id);
    return NONE;
  }
}

function fillIn<D extends object>(entries: readonly Entry<D>[], defaults: D | undefined): void {
  for (const field in defaults) for (const { draft } of entries) draft[field] ??= defaults[field];
}
