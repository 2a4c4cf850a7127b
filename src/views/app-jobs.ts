// The work on an app's run that is done in a worker thread.
import { DrayError, describeFault, type Fault } from '../base/errors.js';
import { readDocument } from '../formats/apps/program-output.js';
import { withSolverOptions } from '../formats/apps/solver-options.js';
import { solverOutput, solverStatistics, type Improvement } from '../formats/apps/solver-output.js';
import { flattenStatistics } from '../formats/apps/statistics.js';
import { readModelFiles, type LoadedRequest } from '../formats/model-file.js';
import type { InputFile } from '../formats/sheets/choose-sheets.js';
import { RunResult } from '../gen/dray/apps/v1/apps.js';
import type { ModelContext } from '../models/model.js';
import { findModel } from '../models/registry.js';
import { solveOptionsSchema } from '../schema/routing.js';
import { inRoles } from './form.js';
import { sheetsOrigin, type Origin } from './origin.js';

interface OfSolver {
  readonly model: string;
  readonly options: Record<string, string>;
}

/** With no files, the bytes are an encoded request. */
type RequestJob = OfSolver & { readonly action: 'request'; readonly files: readonly InputFile[] };

/** The bytes are a response, or for `document` what a program printed. */
export type AppJob =
  | RequestJob
  | { readonly action: 'document' }
  | (OfSolver & { readonly action: 'statistics' | 'result'; readonly curve: readonly Improvement[] });

export interface AppResult {
  /** A request, a `RunResult`, or nothing. */
  readonly bytes: Uint8Array;
  readonly warnings?: readonly string[];
  /** As the store keeps them. */
  readonly statistics?: string;
  /** A request's `SolveOptions` as JSON, and what the dashboard knows of its files. */
  readonly options?: string;
  readonly origin?: Uint8Array;
}

export async function performAppJob(job: AppJob, bytes: Uint8Array, context: ModelContext): Promise<AppResult> {
  if (job.action === 'document') return readDocument(bytes);
  if (job.action === 'request') return makeRequest(job, bytes, context);
  const model = findModel(job.model);
  const response = model.response.decode(bytes);
  const statistics = solverStatistics(model, response, job.curve);
  if (job.action === 'statistics') return { bytes: new Uint8Array(), statistics: flattenStatistics(statistics).text };
  const output = Buffer.from(`${solverOutput(model, response, job.options, statistics)}\n`);
  return { bytes: RunResult.encode({ output, statisticsJson: JSON.stringify(statistics), assets: [] }).finish() };
}

async function makeRequest(job: RequestJob, bytes: Uint8Array, context: ModelContext): Promise<AppResult> {
  const model = findModel(job.model);
  const warnings: string[] = [];
  const onWarning = (doubt: Fault): void => void warnings.push(describeFault(doubt));
  const travel = context.roads ? 'roads' : 'estimates';
  // A TextDecoder refuses shared memory.
  const copies = job.files.map((file) => ({ ...file, bytes: new Uint8Array(file.bytes) }));
  const files = copies.length > 0 ? await inRoles(copies) : undefined;
  const loaded: LoadedRequest = files
    ? await readModelFiles(files, { model: model.name, travel, limits: context.limits, onWarning })
    : { model, request: model.request.decode(bytes) };
  const request = withSolverOptions(model.name, loaded.request, job.options);
  if (loaded.retell) {
    // The solver would find the same errors, but word them in its own terms. Measuring the roads finds none.
    const { errors } = await model.validate(request, { ...context, shouldStop: () => true });
    if (errors.length > 0) throw new DrayError('invalid', loaded.retell(errors));
  }
  const origin: Origin = { warnings, sheets: files && loaded.sheets && sheetsOrigin(files, travel) };
  return {
    bytes: model.request.encode(request),
    warnings,
    options: JSON.stringify(solveOptionsSchema.toJson(request.options ?? {})),
    origin: Buffer.from(JSON.stringify(origin)),
  };
}
