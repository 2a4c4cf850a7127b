import { DrayError } from '../../src/base/errors.js';
import { readRequest, type ReadOptions } from '../../src/formats/request.js';
import { SolveRequest_SolveType, type SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import { stream } from '../support/solve.js';

export function read(content: string | Uint8Array, options?: ReadOptions) {
  return readRequest(typeof content === 'string' ? Buffer.from(content) : content, 'in', options);
}

/** The error with which the content is refused. */
export function refusal(content: string | Uint8Array, options?: ReadOptions) {
  try {
    read(content, options);
  } catch (error) {
    if (error instanceof DrayError) return error;
    throw error;
  }
  throw new Error('The content was accepted.');
}

/** Evaluates task ids, one list for each vehicle in turn. Each breach reads "task key". */
export async function price(request: SolveRequest, plan: readonly (readonly (string | number)[])[]) {
  const routes = plan.map((tasks, vehicle) =>
    TaskSequence.fromPartial({ vehicleId: `vehicle-${vehicle + 1}`, taskId: tasks.map(String) }),
  );
  const [{ response }] = await stream({ ...request, routes, solveType: SolveRequest_SolveType.Evaluate });
  const breaches = response.infeasibilities.flatMap(({ taskId, infeasibilityInfo }) =>
    infeasibilityInfo.map(({ message }) => `${taskId} ${message.split(':')[0]}`),
  );
  return { cost: response.progress!.objective!, breaches, warnings: response.warnings };
}
