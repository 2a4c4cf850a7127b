// dray-routing/flows. Each step's process loads this, so all that is heavy is loaded on first use.
import type { FlowResult, RunOptions, StoreOptions } from './define/types.js';
import type { FlowClient } from './store/client-types.js';

export { DrayError } from '../base/errors.js';
export { Flow, flow, isCaught } from './define/flow.js';
export { config, file, param } from './define/inputs.js';
export type { Check, Config, DefaultContext, IncludedFile, Param } from './define/inputs.js';
export type { Need } from './define/need.js';
export { registerParser } from './define/parsers.js';
export type {
  AppOutput,
  AppRunRecord,
  Caught,
  Context,
  Environment,
  Profile,
  Resources,
  Schedule,
} from './define/types.js';
export { pickBest, type PickOptions } from './pick-best.js';
export { Pool, type Job, type JobOrder } from './pool.js';
export type { FlowClient, PastRun, PastStep, PastTask } from './store/client-types.js';
export type { FlowResult, RunOptions, StoreOptions };

/** Runs the flow that a TypeScript or JavaScript file exports by default. */
export async function runFlow(file: string | URL, options: Omit<RunOptions, 'file'> = {}): Promise<FlowResult> {
  return (await import('./run/start.js')).runFile(file, options);
}

/** The past runs of flows. Close it when done. */
export async function openFlows(options: StoreOptions = {}): Promise<FlowClient> {
  const [{ openClient }, { readProfile }] = await Promise.all([import('./store/client.js'), import('./profile.js')]);
  return openClient((await readProfile(options)).place);
}
