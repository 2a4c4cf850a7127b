// The four small models have a schema each. These types are what the schemas have in common.
import { SolveRequest_SolveType, TSP_eDistanceType } from '../../gen/dray/tsp/v1/tsp.js';
import type { Edge } from '../../gen/dray/tsptw/v1/tsptw.js';
import type { Schema } from '../../schema/schema.js';
import type { ModelRequest, ModelResponse } from '../model.js';
import type { ModelHolder, StoredForms } from '../resolve.js';

/** Each schema declares these enums anew, with the same numbers. */
export const SolveType: Readonly<Record<keyof typeof SolveRequest_SolveType, number>> = SolveRequest_SolveType;
export const DistanceType: Readonly<Record<keyof typeof TSP_eDistanceType, number>> = TSP_eDistanceType;

export interface Point {
  readonly id: string;
  readonly x: number;
  readonly y: number;
  readonly quantity?: number;
  readonly windowStart?: number;
  readonly windowEnd?: number;
}

export interface SmallModel {
  readonly points: readonly Point[];
  readonly depot?: Point;
  readonly NumberOfVehicles?: number;
  readonly VehicleCapacity?: number;
  readonly distancetype?: number;
}

export interface SmallRequest extends ModelRequest, ModelHolder<SmallModel> {
  readonly visitSequence: readonly string[];
  readonly solveType?: number;
}

/** One route, with every field that any of the responses has. */
export interface Trip {
  readonly sequence: string[];
  readonly edges: Edge[];
  readonly visitCapacities: number[];
  readonly arrivalTimes: number[];
}

/** What sets one small model apart from the others. */
export interface Variant<Response extends ModelResponse = ModelResponse> extends StoredForms<SmallModel> {
  /** Icepack's type string. */
  readonly type: string;
  readonly request: Schema<SmallRequest>;
  readonly response: Schema<Response>;
  /** A depot and vehicles with a capacity, as opposed to one tour from the first point. */
  readonly hasFleet: boolean;
  /** With windows, travel is counted in time rather than distance. */
  readonly hasWindows: boolean;
  /** The fields of the response that hold the plan. A heartbeat has no trips. */
  layOut(trips: readonly Trip[], objective: number): Omit<Response, keyof ModelResponse>;
}
