import type { Geocode } from '../../gen/dray/routing/v1/model.js';

/** How a straight-line distance becomes a leg: to a whole number, cut to one decimal, rounded to three, or not at all. */
export const ROUNDINGS = ['nearest', 'none', 'down', 'up', 'trunc1', 'round3'] as const;
export type Rounding = (typeof ROUNDINGS)[number];

/** The earliest and the latest start. */
export type Interval = readonly [number, number];

/** What the benchmark formats have in common. A node is a position in `nodeIds`. */
export interface Instance {
  /** The nodes' numbers in the file, which become the ids of locations and tasks. */
  readonly nodeIds: readonly string[];
  readonly geocodes?: readonly Geocode[];
  readonly legs: Legs;
  /** Distance per unit of time. Undefined where time plays no part. */
  readonly speed: number | undefined;
  readonly orders: readonly Order[];
  readonly fleet: readonly FleetVehicle[];
}

export type Legs =
  | { readonly points: readonly (readonly number[])[]; readonly rounding: Rounding }
  /** Row by row. */
  | { readonly matrix: readonly number[] };

export interface Order {
  /** Absent, the load is on board from the start of the route. */
  readonly pickup?: Visit | undefined;
  readonly dropoff: Visit;
  readonly load: number;
  /** What is lost by leaving it out. Absent, it must be served. */
  readonly prize?: number | undefined;
  /** Positions in the fleet. Absent, any vehicle will do. */
  readonly vehicles?: readonly number[] | undefined;
}

export interface Visit {
  readonly id: string;
  readonly node: number;
  readonly service: number;
  readonly window: Interval | undefined;
}

export interface FleetVehicle {
  readonly depot: number;
  /** Bounds both leaving and returning. */
  readonly window: Interval | undefined;
  readonly capacity: number | undefined;
  readonly fixedCost: number;
  readonly distanceCost: number;
  readonly maxDuration?: number | undefined;
  readonly maxDistance?: number | undefined;
  /** Set where orders are picked up at the depot but this vehicle may not come back for more. */
  readonly isSingleTrip?: boolean;
}
