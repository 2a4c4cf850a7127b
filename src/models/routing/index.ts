import { modelSchema, solutionResponseSchema, solveRequestSchema, transitSetSchema } from '../../schema/routing.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import type { ModelKind } from '../model.js';
import { validateRouting } from './prepare.js';
import { rehearsal } from './rehearsal.js';
import { solveRouting } from './solve.js';

export const routing: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'routing',
  uploads: { Model: modelSchema, TransitSet: transitSetSchema },
  decodeRequest: (bytes) => solveRequestSchema.decode(bytes),
  encodeResponse: (response) => solutionResponseSchema.encode(response),
  isDetached: (request) => request.options?.detach === true,
  validate: validateRouting,
  solve: solveRouting,
  rehearsal: () => solveRequestSchema.encode(rehearsal()),
};
