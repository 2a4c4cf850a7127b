import type { Plan } from '../../engine/plan.js';
import type { TaskSequence } from '../../gen/dray/periodic/v1/periodic.js';
import type { Place } from '../place.js';
import type { Catalogue, IdTable } from '../routing/catalogue.js';
import { checkReference } from '../routing/validate/references.js';

/** A request's sequences, and what its model calls their parts. */
export interface GivenSequences {
  /** Of the list. */
  readonly place: Place;
  readonly items: readonly TaskSequence[];
  readonly isUsed: boolean;
  readonly vehicles: { readonly field: string; readonly table: IdTable<unknown> };
  readonly tasks: { readonly field: string; readonly table: IdTable<unknown> };
}

/** `days` is undefined if the calendar is at fault. */
export function checkSequences(
  { place: list, items, isUsed, vehicles, tasks }: GivenSequences,
  days: number | undefined,
): void {
  if (items.length > 0 && !isUsed) list.warn('is ignored: Optimise uses no sequences, whereas ReOptimise does');
  const [vehicleDays, taskDays] = [new Set<string>(), new Set<string>()];
  items.forEach(({ vehicleId, dayIndex, taskId }, index) => {
    const place = list.item(index, vehicleId);
    const checkOnceADay = (at: Place, table: IdTable<unknown>, id: string, seen: Set<string>): void => {
      const key = `${dayIndex} ${id}`;
      if (checkReference(at, table, id) && seen.has(key))
        at.error(`must not be sequenced twice on day ${dayIndex}`, id);
      seen.add(key);
    };
    if (days !== undefined && (dayIndex < 0 || dayIndex >= days))
      place.at('dayIndex').error(`must be from 0 to ${days - 1}`, dayIndex);
    checkOnceADay(place.at(vehicles.field), vehicles.table, vehicleId, vehicleDays);
    taskId.forEach((id, at) => checkOnceADay(place.at(tasks.field, at), tasks.table, id, taskDays));
  });
}

export function toPlan({ vehicles, tasks }: Catalogue, sequences: readonly TaskSequence[]): Plan {
  return sequences
    .filter(({ taskId }) => taskId.length > 0)
    .map(({ vehicleId, dayIndex, taskId }) => ({
      vehicle: dayIndex * vehicles.ids.length + vehicles.indexOf(vehicleId),
      tasks: taskId.map((id) => tasks.indexOf(id)),
    }));
}

export function toSequences(catalogue: Catalogue, plan: Plan): TaskSequence[] {
  return plan.map(({ vehicle, tasks }) => ({
    vehicleId: catalogue.vehicleId(vehicle),
    dayIndex: catalogue.dayOf(vehicle),
    taskId: tasks.map((task) => catalogue.tasks.ids[task]),
  }));
}
