import { defer, map, type Observable } from 'rxjs';
import type { SolveRequest } from './gen/dray/routing/v1/service.js';
import type { SolutionResponse } from './gen/dray/routing/v1/solution.js';
import { encodeInput, type Input, type SolveControls } from './runs/input.js';
import { solveLocally } from './runs/local.js';
import { solutionResponseSchema, solveRequestSchema } from './schema/routing.js';

export { DrayError, type ErrorCode, type Fault } from './base/errors.js';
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
export type { Input, SolveControls, SolutionResponse, SolveRequest };

/**
 * Solves a request in a worker thread of this process, and emits ever better plans, the last with `progress.isFinal`.
 * Each subscription is a run of its own, and unsubscribing ends it. A bad request fails with a `DrayError`.
 */
export function solve(request: Input<SolveRequest>, controls: SolveControls = {}): Observable<SolutionResponse> {
  return defer(() =>
    solveLocally({ model: 'routing', bytes: encodeInput(solveRequestSchema, request) }, controls),
  ).pipe(map((bytes) => solutionResponseSchema.decode(bytes)));
}
