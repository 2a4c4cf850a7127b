import { defer, lastValueFrom, map, type Observable } from 'rxjs';
import type { MatrixRequest, MatrixResponse } from './gen/dray/matrix/v1/matrix.js';
import type { SolveRequest } from './gen/dray/routing/v1/service.js';
import type { SolutionResponse } from './gen/dray/routing/v1/solution.js';
import type { Roads } from './roads/settings.js';
import { encodeInput, type Input, type SolveControls } from './runs/input.js';
import { solveLocally } from './runs/local.js';
import { matrixRequestSchema, matrixResponseSchema } from './schema/matrix.js';
import { solutionResponseSchema, solveRequestSchema } from './schema/routing.js';

export { DrayError, type ErrorCode, type Fault } from './base/errors.js';
export {
  MatrixRequest_eDistanceUnit as DistanceUnit,
  MatrixRequest_eDurationUnit as DurationUnit,
} from './gen/dray/matrix/v1/matrix.js';
export {
  InternalDimension_eMeasurementUnit as MeasurementUnit,
  Job_CompartmentRelation_Type as CompartmentRelationType,
  Job_Task_TaskRelation_Type as TaskRelationType,
  Job_Task_TripConstraint as TripConstraint,
  Job_VehicleRelation_Type as VehicleRelationType,
  Planar_Rounding as Rounding,
} from './gen/dray/routing/v1/model.js';
export type { Job, Location, Model, TaskSequence, TransitSet, Vehicle } from './gen/dray/routing/v1/model.js';
export { Progress_StopReason as StopReason, SolveOptions_Geometry as Geometry } from './gen/dray/routing/v1/options.js';
export type { Progress, SolveOptions } from './gen/dray/routing/v1/options.js';
export { SolveRequest_SolveType as SolveType } from './gen/dray/routing/v1/service.js';
export { mapRoads, osrmRoads, type MapOptions, type OsrmOptions } from './roads/settings.js';
export type { Input, MatrixRequest, MatrixResponse, Roads, SolveControls, SolutionResponse, SolveRequest };

export interface LocalControls extends SolveControls {
  /** From `mapRoads` or `osrmRoads`. Absent, road legs are estimated. */
  readonly roads?: Roads;
}

/**
 * Solves a request in a worker thread of this process, and emits ever better plans, the last with `progress.isFinal`.
 * Each subscription is a run of its own, and unsubscribing ends it. A bad request fails with a `DrayError`.
 */
export function solve(request: Input<SolveRequest>, controls: LocalControls = {}): Observable<SolutionResponse> {
  return defer(() => {
    const bytes = encodeInput(solveRequestSchema, request);
    return solveLocally({ model: 'routing', bytes, roads: controls.roads }, controls);
  }).pipe(map((bytes) => solutionResponseSchema.decode(bytes)));
}

/** Works out driving times and distances, in a worker thread of this process. */
export async function matrix(request: Input<MatrixRequest>, controls: LocalControls = {}): Promise<MatrixResponse> {
  const bytes = encodeInput(matrixRequestSchema, request);
  const responses = solveLocally({ model: 'matrix', bytes, roads: controls.roads }, controls);
  return matrixResponseSchema.decode(await lastValueFrom(responses));
}
