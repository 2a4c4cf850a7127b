// In a response, a total too large for a float is sent as infinity, which is better than losing the plan.
import * as periodic from '../gen/dray/periodic/v1/periodic.js';
import * as territory from '../gen/dray/territory/v1/territory.js';
import { Schema } from './schema.js';

export const periodicSchemas = {
  model: new Schema<periodic.Model>('dray.periodic.v1.Model', periodic.Model),
  request: new Schema<periodic.SolveRequest>('dray.periodic.v1.SolveRequest', periodic.SolveRequest),
  response: new Schema<periodic.SolutionResponse>(
    'dray.periodic.v1.SolutionResponse',
    periodic.SolutionResponse,
    'infinity',
  ),
};

export const territorySchemas = {
  model: new Schema<territory.Model>('dray.territory.v1.Model', territory.Model),
  request: new Schema<territory.SolveRequest>('dray.territory.v1.SolveRequest', territory.SolveRequest),
  response: new Schema<territory.SolutionResponse>(
    'dray.territory.v1.SolutionResponse',
    territory.SolutionResponse,
    'infinity',
  ),
};
