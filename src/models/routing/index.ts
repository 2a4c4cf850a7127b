import { modelSchema, solutionResponseSchema, solveRequestSchema, transitSetSchema } from '../../schema/routing.js';
import type { Model } from '../../gen/dray/routing/v1/model.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import type { ModelKind } from '../model.js';
import { validateRouting } from './prepare.js';
import { rehearsal } from './rehearsal.js';
import { solveRouting } from './solve.js';

const ICEPACK_PENALTY = 1e6;

export const routing: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'routing',
  request: solveRequestSchema,
  response: solutionResponseSchema,
  uploads: { Model: modelSchema, TransitSet: transitSetSchema },
  icepack: {
    types: ['ivr8-yni1c9k2swof', 'ivr7-kt461v8eoaif'],
    route: '/vehicle-router/solve',
    dataRoute: '/vehicle-router/data',
    completeModel: completeIcepackJobs,
  },
  isBrief: ({ solveType }) => solveType === SolveType.Evaluate,
  validate: validateRouting,
  solve: solveRouting,
  rehearsal,
};

export function completeIcepackJobs({ jobs }: Pick<Model, 'jobs'>): void {
  for (const job of jobs) job.penalty ??= ICEPACK_PENALTY;
}
