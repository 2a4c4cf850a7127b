import { Model, TransitSet } from '../gen/dray/routing/v1/model.js';
import { SolveOptions } from '../gen/dray/routing/v1/options.js';
import { SolveRequest, ValidationReport } from '../gen/dray/routing/v1/service.js';
import { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import { Schema } from './schema.js';

export const solveRequestSchema = new Schema<SolveRequest>('dray.routing.v1.SolveRequest', SolveRequest);
export const solveOptionsSchema = new Schema<SolveOptions>('dray.routing.v1.SolveOptions', SolveOptions);
export const modelSchema = new Schema<Model>('dray.routing.v1.Model', Model);
export const transitSetSchema = new Schema<TransitSet>('dray.routing.v1.TransitSet', TransitSet);
export const validationReportSchema = new Schema<ValidationReport>(
  'dray.routing.v1.ValidationReport',
  ValidationReport,
);

/** A total too large for a float is sent as infinity, which is better than losing the plan. */
export const solutionResponseSchema = new Schema<SolutionResponse>(
  'dray.routing.v1.SolutionResponse',
  SolutionResponse,
  'infinity',
);
