import type { Vehicle } from '../model.js';
import type { StopsOptions } from '../options.js';
import type { Cast } from './cast.js';
import type { Entry } from './fields/top.js';
import type { VehicleDraft } from './fields/vehicle.js';
import type { Resources } from './resources.js';

/** What a vehicle has from outside its own fields. */
type Outfit = Pick<Vehicle, 'durations' | 'alternates' | 'initialStops' | 'limit' | 'clusterCapacity'>;

export function checkVehicles(cast: Cast, needsSpeed: boolean): void {
  for (const { id, place, draft } of cast.vehicles.entries) {
    if (needsSpeed && draft.id && !draft.speed) {
      place.at('speed').error('is required, in metres a second, unless there is a duration_matrix or a road map');
    }
    const [start, end] = [draft.start_time?.value, draft.end_time?.value];
    if (start && end && end.seconds < start.seconds) {
      draft.end_time?.place.about(id).error(`must not be before the vehicle's start, ${start.text}`, end.text);
    }
  }
  cast.vehicles.warnOfLone('min_stops', 'min_stops_penalty');
  cast.vehicles.warnOfLone('min_stops_penalty', 'min_stops');
}

/** A vehicle without a start time leaves in 1970, which is seldom meant where anything else has a time. */
export function checkStartTimes(cast: Cast, hasFrames: boolean, { model }: StopsOptions): void {
  if (model.validate.disable.start_time) return;
  const stops = cast.stops.entries;
  const windowed = stops.find(({ draft }) => draft.start_time_window?.value?.length)?.draft.start_time_window;
  const isTimed = hasFrames || stops.some(({ draft }) => draft.target_arrival_time);
  for (const { place, draft } of cast.vehicles.entries) {
    if (!draft.id || draft.start_time) continue;
    const field = place.at('start_time');
    if (windowed) field.error(`is required where stops have windows, as at ${windowed.place.path}`);
    else if (isTimed || draft.end_time) field.warn('is absent, so the vehicle leaves at 1970-01-01T00:00:00Z');
  }
}

/** For a sound input. */
export function toVehicle(
  { id, place, draft }: Entry<VehicleDraft>,
  resources: Resources,
  defaultSpeed: number | undefined,
  outfit: Outfit,
): Vehicle {
  return {
    id: id!,
    path: place.path,
    start: draft.start_location?.value,
    end: draft.end_location?.value,
    speed: draft.speed?.value ?? defaultSpeed,
    capacities: resources.listOf(draft.capacity),
    startLevels: resources.listOf(draft.start_level),
    startTime: draft.start_time?.value?.seconds,
    utcOffsetSeconds: draft.start_time?.value?.utcOffsetSeconds ?? 0,
    endTime: draft.end_time?.value?.seconds ?? Infinity,
    maxDuration: draft.max_duration?.value ?? Infinity,
    maxDistance: draft.max_distance?.value ?? Infinity,
    maxStops: draft.max_stops?.value ?? Infinity,
    maxWait: draft.max_wait?.value ?? Infinity,
    minStops: draft.min_stops?.value ?? 0,
    minStopsPenalty: draft.min_stops_penalty?.value,
    activationPenalty: draft.activation_penalty?.value,
    attributes: draft.compatibility_attributes?.value ?? [],
    durationMultiplier: draft.stop_duration_multiplier?.value ?? 1,
    customData: draft.custom_data?.value,
    ...outfit,
  };
}
