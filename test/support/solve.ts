import { lastValueFrom, toArray } from 'rxjs';
import { clock } from '../../src/engine/options.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../src/gen/dray/routing/v1/solution.js';
import { DEFAULT_MODEL_LIMITS, type RunContext, type Update } from '../../src/models/model.js';
import { routing } from '../../src/models/routing/index.js';
import { solutionResponseSchema, solveRequestSchema } from '../../src/schema/routing.js';

/** The request as a server would have it: with 32-bit floats and declared defaults. */
export function overTheWire(request: SolveRequest): SolveRequest {
  return routing.request.decode(solveRequestSchema.encode(request));
}

export function contextWith(fields: Partial<RunContext>): RunContext {
  return {
    limits: DEFAULT_MODEL_LIMITS,
    findInput: async () => undefined,
    runId: 'run',
    startedAt: clock(),
    deadline: Infinity,
    shouldStop: () => false,
    ...fields,
  };
}

/** Every message of a run, as a client would read it. */
export async function stream(request: SolveRequest, context: Partial<RunContext> = {}) {
  const updates = await lastValueFrom(routing.solve(overTheWire(request), contextWith(context)).pipe(toArray()));
  return updates.map(({ response, ...rest }): Update<SolutionResponse> => {
    return { ...rest, response: solutionResponseSchema.decode(routing.response.encode(response)) };
  });
}

export function validate(request: SolveRequest, context: Partial<RunContext> = {}) {
  return routing.validate(overTheWire(request), contextWith(context));
}
