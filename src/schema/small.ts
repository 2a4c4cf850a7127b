import * as cvrp from '../gen/dray/cvrp/v1/cvrp.js';
import * as cvrptw from '../gen/dray/cvrptw/v1/cvrptw.js';
import * as tsp from '../gen/dray/tsp/v1/tsp.js';
import * as tsptw from '../gen/dray/tsptw/v1/tsptw.js';
import { Schema } from './schema.js';

// In a response, a total too large for a float is sent as infinity, which is better than losing the plan.

export const tspSchemas = {
  model: new Schema<tsp.TSP>('dray.tsp.v1.TSP', tsp.TSP),
  request: new Schema<tsp.SolveRequest>('dray.tsp.v1.SolveRequest', tsp.SolveRequest),
  response: new Schema<tsp.SolutionResponse>('dray.tsp.v1.SolutionResponse', tsp.SolutionResponse, 'infinity'),
};

export const tsptwSchemas = {
  model: new Schema<tsptw.TSP>('dray.tsptw.v1.TSP', tsptw.TSP),
  request: new Schema<tsptw.SolveRequest>('dray.tsptw.v1.SolveRequest', tsptw.SolveRequest),
  response: new Schema<tsptw.SolutionResponse>('dray.tsptw.v1.SolutionResponse', tsptw.SolutionResponse, 'infinity'),
};

export const cvrpSchemas = {
  model: new Schema<cvrp.CVRP>('dray.cvrp.v1.CVRP', cvrp.CVRP),
  request: new Schema<cvrp.SolveRequest>('dray.cvrp.v1.SolveRequest', cvrp.SolveRequest),
  response: new Schema<cvrp.SolutionResponse>('dray.cvrp.v1.SolutionResponse', cvrp.SolutionResponse, 'infinity'),
};

export const cvrptwSchemas = {
  model: new Schema<cvrptw.CVRPTW>('dray.cvrptw.v1.CVRPTW', cvrptw.CVRPTW),
  request: new Schema<cvrptw.SolveRequest>('dray.cvrptw.v1.SolveRequest', cvrptw.SolveRequest),
  response: new Schema<cvrptw.SolutionResponse>('dray.cvrptw.v1.SolutionResponse', cvrptw.SolutionResponse, 'infinity'),
};
