// The format's output JSON. Durations are whole seconds, and distances whole metres, unless a field says otherwise.
// An optional figure is left out when it is 0.
import type { StopsOptions } from '../options.js';

export interface StopsOutput {
  readonly version: { readonly sdk: string };
  /** The effective options, with durations in nanoseconds. */
  readonly options: StopsOptions;
  readonly solutions: readonly StopsSolution[];
  readonly statistics: StopsStatistics;
}

export interface StopsSolution {
  /** In order of id, without alternates. */
  readonly unplanned: readonly StopReference[];
  /** All of them, in the input's order. */
  readonly vehicles: readonly VehicleOutput[];
  readonly objective: ObjectiveOutput;
  /** On the final plan, unless `check.verbosity` is off. */
  readonly check?: CheckOutput;
}

export interface StopReference {
  readonly id: string;
  readonly location: { readonly lon: number; readonly lat: number };
  readonly custom_data?: unknown;
}

export interface VehicleOutput {
  readonly id: string;
  /** With `<id>-start` and `<id>-end` where the vehicle has such a location. */
  readonly route: readonly RouteEntry[];
  readonly route_travel_duration: number;
  readonly route_travel_distance?: number;
  readonly route_stops_duration?: number;
  readonly route_waiting_duration?: number;
  readonly route_duration: number;
  readonly custom_data?: unknown;
  /** The ids of those that it serves, if it lists any. */
  readonly alternate_stops?: readonly string[];
}

/** Times are RFC 3339, in the offset of the vehicle's start time. Without one, there is only the target. */
export interface RouteEntry {
  readonly stop: StopReference;
  /** Of the leg that leads here. */
  readonly travel_duration: number;
  readonly cumulative_travel_duration: number;
  readonly travel_distance?: number;
  readonly cumulative_travel_distance?: number;
  readonly target_arrival_time?: string;
  readonly arrival_time?: string;
  readonly waiting_duration?: number;
  readonly start_time?: string;
  readonly duration?: number;
  readonly end_time?: string;
  readonly early_arrival_duration?: number;
  readonly late_arrival_duration?: number;
  /** By kind: what is on board after the stop. */
  readonly mix_items?: Readonly<Record<string, MixItem>>;
}

export interface MixItem {
  readonly name: string;
  readonly quantity: number;
}

export interface ObjectiveOutput {
  /** Such as `1 * vehicles_duration + 1 * unplanned_penalty`. */
  readonly name: string;
  readonly objectives: readonly ObjectiveTerm[];
  readonly value: number;
}

/** `value` is `factor` times `base`. Neither is rounded. */
export interface ObjectiveTerm {
  readonly name: string;
  readonly factor: number;
  readonly base?: number;
  readonly value: number;
}

/** The durations of the run and of the result are in seconds, with their fraction. */
export interface StopsStatistics {
  readonly schema: 'v1';
  readonly run: { readonly duration: number; readonly iterations: number };
  readonly result: {
    /** Until this plan was first reported. */
    readonly duration: number;
    readonly value: number;
    /** The extremes are over the vehicles that are used, and 0 if none is. */
    readonly custom: Readonly<
      Record<
        | 'activated_vehicles'
        | 'unplanned_stops'
        | `${'max' | 'min'}_${'travel_duration' | 'duration' | 'stops_in_vehicle'}`,
        number
      >
    >;
  };
  /** The objective and the iterations at each plan so far. */
  readonly series_data?: { readonly value: Series; readonly custom: readonly Series[] };
}

export interface Series {
  readonly name: string;
  /** `x` is seconds since the request arrived. */
  readonly data_points: readonly { readonly x: number; readonly y: number }[];
}

/** Why units are unplanned. Its durations are in seconds, with their fraction. */
export interface CheckOutput {
  /** After a timeout, the units that were not reached are missing from `plan_units`. */
  readonly remark: 'completed' | 'timeout';
  readonly verbosity: 'low' | 'medium' | 'high';
  readonly duration_maximum: number;
  readonly duration_used: number;
  readonly solution: {
    readonly stops_planned: number;
    readonly plan_units_planned: number;
    readonly plan_units_unplanned: number;
    readonly vehicles_used: number;
    readonly vehicles_not_used: number;
    readonly objective: CheckObjective;
  };
  readonly summary: {
    readonly plan_units_to_be_checked: number;
    readonly plan_units_checked: number;
    readonly plan_units_best_move_found: number;
    readonly plan_units_have_no_move: number;
    readonly number_of_plan_units_making_objective_worse: number;
  };
  readonly plan_units: readonly CheckedUnit[];
  /** From medium: how many of the units each vehicle could take. */
  readonly vehicles: readonly { readonly id: string; readonly plan_units_have_moves: number }[];
}

export interface CheckObjective {
  readonly value: number;
  readonly terms: readonly Required<ObjectiveTerm>[];
}

export interface CheckedUnit {
  /** A unit's stops, or the alternates of a vehicle that serves none. */
  readonly stops: readonly string[];
  /** Some vehicle could take it without breaking a rule. */
  readonly has_plannable_best_move: boolean;
  /** Even the best such move costs more than it saves. */
  readonly planning_makes_objective_worse: boolean;
  /** By how much that move changes the objective. */
  readonly best_move_objective?: CheckObjective & { readonly vehicle: string };
  /** By constraint: on how many vehicles it stood in the way. */
  readonly constraints?: Readonly<Record<string, number>>;
  /** From medium. */
  readonly vehicles_have_moves?: number;
  /** At high. */
  readonly vehicles_with_moves?: readonly CheckedMove[];
}

export interface CheckedMove {
  readonly vehicle_id: string;
  readonly delta_objective: number;
  readonly positions: readonly { readonly previous: string; readonly stop: string; readonly next: string }[];
}
