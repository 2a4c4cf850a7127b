import { SolutionResponse, SolveRequest } from '../gen/dray/stops/v1/stops.js';
import { Schema } from './schema.js';

export const stopsRequestSchema = new Schema<SolveRequest>('dray.stops.v1.SolveRequest', SolveRequest);
export const stopsResponseSchema = new Schema<SolutionResponse>('dray.stops.v1.SolutionResponse', SolutionResponse);
