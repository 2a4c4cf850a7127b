// The input JSON in its present spelling. Units are seconds, metres and metres a second.
import type { GivenValues } from '../../../base/settings/index.js';
import type { STOPS_OPTIONS } from '../options.js';

/** A null field counts as absent. */
type Optional<Fields> = { [Name in keyof Fields]?: Fields[Name] | null };

export interface InputLocation {
  lon: number;
  lat: number;
}

/** By resource. A bare number is of the resource `default`. */
export type InputAmounts = number | Readonly<Record<string, number>>;

/** Two RFC 3339 times: from and to. */
export type InputWindow = readonly [string, string];

/** A stop's id. With `direct`, no other stop comes between the two. */
export type InputLink = string | { id: string; direct?: boolean | null };

export type StopDefaults = Optional<{
  duration: number;
  /** A negative one loads, and a positive one unloads. */
  quantity: InputAmounts;
  start_time_window: InputWindow | readonly InputWindow[];
  max_wait: number;
  target_arrival_time: string;
  /** For each second. */
  early_arrival_time_penalty: number;
  late_arrival_time_penalty: number;
  unplanned_penalty: number;
  /** A vehicle needs any one of them. */
  compatibility_attributes: readonly string[];
}>;

export interface InputStop extends StopDefaults {
  id: string;
  location: InputLocation;
  precedes?: InputLink | readonly InputLink[] | null;
  succeeds?: InputLink | readonly InputLink[] | null;
  /** By kind. A positive quantity loads. */
  mixing_items?: Readonly<Record<string, { name: string; quantity: number }>> | null;
  custom_data?: unknown;
}

export type InputAlternateStop = Omit<InputStop, 'precedes' | 'succeeds' | 'mixing_items' | 'compatibility_attributes'>;

export type VehicleDefaults = Optional<{
  start_location: InputLocation;
  end_location: InputLocation;
  speed: number;
  capacity: InputAmounts;
  start_level: InputAmounts;
  start_time: string;
  end_time: string;
  max_duration: number;
  max_distance: number;
  max_stops: number;
  max_wait: number;
  min_stops: number;
  min_stops_penalty: number;
  activation_penalty: number;
  compatibility_attributes: readonly string[];
  /** Ids from the input's `alternate_stops`, of which it serves at most one. */
  alternate_stops: readonly string[];
}>;

export interface InputVehicle extends VehicleDefaults {
  id: string;
  stop_duration_multiplier?: number | null;
  initial_stops?: readonly { id: string; fixed?: boolean | null }[] | null;
  custom_data?: unknown;
}

/** By origin and then destination: the stops, the alternate stops, and then each vehicle's start and end. */
export type InputMatrix = readonly (readonly number[])[];

export type InputTimeFrame = { start_time: string; end_time: string } & (
  { matrix: InputMatrix } | { scaling_factor: number }
);

export interface InputTimedMatrix {
  default_matrix: InputMatrix;
  matrix_time_frames?: readonly InputTimeFrame[] | null;
}

export interface StopsInput {
  stops: readonly InputStop[];
  vehicles: readonly InputVehicle[];
  defaults?: Optional<{ stops: StopDefaults; vehicles: VehicleDefaults }> | null;
  alternate_stops?: readonly InputAlternateStop[] | null;
  stop_groups?: readonly (readonly string[])[] | null;
  duration_groups?: readonly { group: readonly string[]; duration: number }[] | null;
  distance_matrix?: InputMatrix | null;
  duration_matrix?:
    InputMatrix | InputTimedMatrix | readonly (InputTimedMatrix & { vehicle_ids: readonly string[] })[] | null;
  /** By stop and by vehicle. Together they ask for the stops to be clustered first. */
  stop_weight?: readonly number[] | null;
  cluster_capacities?: readonly number[] | null;
  /** The options of the run win over these. */
  options?: Loose<GivenValues<typeof STOPS_OPTIONS>> | null;
  custom_data?: unknown;
}

/** A number may be given as text, as in `duration: '10s'`. */
type Loose<T> = T extends number
  ? T | string
  : T extends string | boolean | readonly unknown[]
    ? T
    : { [K in keyof T]: Loose<T[K]> };
