import type { MixingItem, Stop } from '../model.js';
import type { Cast } from './cast.js';
import type { StopDraft } from './fields/stop.js';
import type { Entry } from './fields/top.js';
import type { Resources } from './resources.js';

const UNPLANNED_PENALTY = { ordinary: 1_000_000, alternate: 2_000_000 };
const NOT_FOR_ALTERNATES = ['precedes', 'succeeds', 'compatibility_attributes'] as const;
const NOTHING: readonly never[] = [];

export function checkStops(cast: Cast): void {
  for (const { draft } of cast.stops.entries.slice(cast.ordinaryCount)) {
    const message = 'is not allowed on an alternate stop';
    for (const field of NOT_FOR_ALTERNATES) if (draft[field]?.value?.length) draft[field].place.error(message);
    if (draft.mixing_items?.value?.size) draft.mixing_items.place.error(message);
  }
  cast.stops.warnOfLone('early_arrival_time_penalty', 'target_arrival_time');
  cast.stops.warnOfLone('late_arrival_time_penalty', 'target_arrival_time');
}

/** Attributes must match exactly, so a slip of case or a stray space would quietly leave a stop out. */
export function warnOfUnmetAttributes({ stops, vehicles }: Cast): void {
  const offered = new Set(vehicles.entries.flatMap(({ draft }) => draft.compatibility_attributes?.value ?? []));
  for (const { id, draft } of stops.entries) {
    const needs = draft.compatibility_attributes;
    if (needs?.value?.length && !needs.value.some((attribute) => offered.has(attribute))) {
      needs.place.about(id).warn('has none that a vehicle offers, so the stop is left out', needs.value.join(', '));
    }
  }
}

/** For a sound input. */
export function toStop(
  { id, place, draft }: Entry<StopDraft>,
  isAlternate: boolean,
  resources: Resources,
  weight: number | undefined,
): Stop {
  const items = draft.mixing_items?.value;
  return {
    id: id!,
    path: place.path,
    isAlternate,
    location: draft.location!.value!,
    duration: draft.duration?.value ?? 0,
    quantities: resources.listOf(draft.quantity),
    windows: draft.start_time_window?.value ?? NOTHING,
    maxWait: draft.max_wait?.value ?? Infinity,
    target: draft.target_arrival_time?.value?.seconds,
    earlyPenalty: draft.early_arrival_time_penalty?.value,
    latePenalty: draft.late_arrival_time_penalty?.value,
    unplannedPenalty: draft.unplanned_penalty?.value ?? UNPLANNED_PENALTY[isAlternate ? 'alternate' : 'ordinary'],
    attributes: draft.compatibility_attributes?.value ?? NOTHING,
    mixingItems: items ? Array.from(items, ([kind, { value }]): MixingItem => ({ kind, ...value! })) : NOTHING,
    weight,
    customData: draft.custom_data?.value,
  };
}
