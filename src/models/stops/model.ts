/**
 * A stops-and-vehicles input once it has been read: defaults filled in, older spellings resolved, and found sound.
 * Times are seconds since 1970, durations seconds and distances metres. An absent limit is Infinity, an absent cost 0.
 * No option has been applied to it.
 */
export interface StopsModel {
  /** The ordinary stops in the input's order, and then the alternate ones. Other fields name a stop by its place here. */
  readonly stops: readonly Stop[];
  readonly vehicles: readonly Vehicle[];
  /** The names of all that has a capacity, a start level or a quantity. */
  readonly resources: readonly string[];
  readonly precedences: readonly Precedence[];
  readonly stopGroups: readonly (readonly number[])[];
  readonly durationGroups: readonly { readonly stops: readonly number[]; readonly duration: number }[];
  readonly distances?: Matrix;
}

/** Row by row, over the stops and then the start and end of each vehicle. Vehicles that share one have the same object. */
export interface Matrix {
  readonly size: number;
  readonly values: Float64Array;
}

export interface Point {
  readonly lon: number;
  readonly lat: number;
}

export interface Stop {
  readonly id: string;
  /** Where the input has it, such as `stops[3]`, for faults. */
  readonly path: string;
  readonly isAlternate: boolean;
  readonly location: Point;
  readonly duration: number;
  /** By resource. A negative one loads, and a positive one unloads. */
  readonly quantities: readonly number[];
  /** In order and apart. */
  readonly windows: readonly { readonly start: number; readonly end: number }[];
  readonly maxWait: number;
  readonly target?: number;
  /** Absent if the input does not set them. */
  readonly earlyPenalty?: number;
  readonly latePenalty?: number;
  readonly unplannedPenalty: number;
  readonly attributes: readonly string[];
  readonly mixingItems: readonly MixingItem[];
  /** For cluster-then-route. */
  readonly weight?: number;
  readonly customData?: unknown;
}

export interface MixingItem {
  readonly kind: string;
  readonly name: string;
  /** A positive one loads. */
  readonly quantity: number;
}

export interface Precedence {
  readonly earlier: number;
  readonly later: number;
  readonly isDirect: boolean;
}

export interface Vehicle {
  readonly id: string;
  readonly path: string;
  readonly start?: Point;
  readonly end?: Point;
  readonly speed?: number;
  readonly durations?: Durations;
  /** By resource. */
  readonly capacities: readonly number[];
  readonly startLevels: readonly number[];
  readonly startTime?: number;
  /** That of the start time as it was written. */
  readonly utcOffsetSeconds: number;
  readonly endTime: number;
  readonly maxDuration: number;
  readonly maxDistance: number;
  readonly maxStops: number;
  readonly maxWait: number;
  readonly minStops: number;
  /** Absent if the input does not set them. */
  readonly minStopsPenalty?: number;
  readonly activationPenalty?: number;
  readonly attributes: readonly string[];
  readonly durationMultiplier: number;
  readonly alternates: readonly number[];
  readonly initialStops: readonly { readonly stop: number; readonly isFixed: boolean; readonly path: string }[];
  /** A further measure, whose sum along the route is capped. */
  readonly limit?: { readonly measure: Matrix; readonly value: number };
  /** For cluster-then-route. */
  readonly clusterCapacity?: number;
  readonly customData?: unknown;
}

/** Vehicles that share them have the same object. */
export interface Durations {
  readonly usual: Matrix;
  /** In order and apart. A frame with a factor scales the usual matrix. */
  readonly frames: readonly ({ readonly start: number; readonly end: number } & (
    { readonly matrix: Matrix } | { readonly factor: number }
  ))[];
}
