import { Model, SolutionResponse, SolveRequest } from '../gen/dray/sourcing/v1/sourcing.js';
import { Schema } from './schema.js';

export const sourcingSchemas = {
  model: new Schema<Model>('dray.sourcing.v1.Model', Model),
  request: new Schema<SolveRequest>('dray.sourcing.v1.SolveRequest', SolveRequest),
  // A total too large for a float is sent as infinity, which is better than losing the plan.
  response: new Schema<SolutionResponse>('dray.sourcing.v1.SolutionResponse', SolutionResponse, 'infinity'),
};
