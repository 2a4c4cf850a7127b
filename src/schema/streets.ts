import { Model, SolutionResponse, SolveRequest } from '../gen/dray/streets/v1/streets.js';
import { Schema } from './schema.js';

export const streetsSchemas = {
  model: new Schema<Model>('dray.streets.v1.Model', Model),
  request: new Schema<SolveRequest>('dray.streets.v1.SolveRequest', SolveRequest),
  // A total too large for a float is sent as infinity, which is better than losing the plan.
  response: new Schema<SolutionResponse>('dray.streets.v1.SolutionResponse', SolutionResponse, 'infinity'),
};
