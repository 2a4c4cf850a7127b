import type { SolutionResponse, SolveRequest } from '../../gen/dray/sourcing/v1/sourcing.js';
import { sourcingSchemas } from '../../schema/sourcing.js';
import type { ModelKind } from '../model.js';
import { validationLimit } from '../road-findings.js';
import { prepare } from './prepare.js';
import { solveSourcing } from './solve.js';

export const sourcing: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'sourcing',
  request: sourcingSchemas.request,
  response: sourcingSchemas.response,
  uploads: { Model: sourcingSchemas.model },
  icepack: { types: ['ns3-tbfvuwtge2iq'], route: '/network-sourcing/solve', dataRoute: '/network-sourcing/data' },
  validate: async (request, context) =>
    (await prepare(request, { ...context, shouldStop: validationLimit(context) })).findings,
  solve: solveSourcing,
};
