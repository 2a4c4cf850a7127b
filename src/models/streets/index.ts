import type { SolutionResponse, SolveRequest } from '../../gen/dray/streets/v1/streets.js';
import { streetsSchemas } from '../../schema/streets.js';
import type { ModelKind } from '../model.js';
import { isSearch, prepare } from './prepare.js';
import { solveStreets } from './solve.js';

export const streets: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'streets',
  request: streetsSchemas.request,
  response: streetsSchemas.response,
  uploads: { Model: streetsSchemas.model },
  icepack: { types: ['isr-z4foi53qznrv'], route: '/vehicle-router/solve', dataRoute: '/vehicle-router/data' },
  isBrief: (request) => !isSearch(request),
  validate: async (request, context) => (await prepare(request, context)).findings,
  solve: solveStreets,
};
