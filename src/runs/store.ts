import type { StoredInput } from '../models/model.js';
import type { Failure } from './failure.js';

/** How a run ended: with its final response, encoded, or without one. */
export type Outcome = { readonly response: Uint8Array } | { readonly failure: Failure };
export type KeptOutcome = Outcome & { readonly model: string };

/** Where uploads, requests and results are kept. A run's request and its outcome both go by the run's id. */
export interface Store {
  /** Resolves to false if it is too large to keep. */
  putInput(id: string, input: StoredInput): Promise<boolean>;
  findInput(id: string): Promise<StoredInput | undefined>;
  putOutcome(runId: string, outcome: KeptOutcome): Promise<void>;
  findOutcome(runId: string): Promise<KeptOutcome | undefined>;
}
