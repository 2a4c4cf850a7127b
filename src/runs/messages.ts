import type { Haste, ModelLimits, StoredInput, Update } from '../models/model.js';
import type { Roads } from '../roads/settings.js';
import type { Failure } from './failure.js';

/** An update whose response is already encoded, so that the main thread has only to pass it on. */
export type Frame = Update<Uint8Array>;

/** A message for a model, still encoded. */
export interface Payload {
  /** The model's name in the registry. */
  readonly model: string;
  readonly bytes: Uint8Array;
  readonly roads?: Roads;
}

export interface SolveTask extends Payload {
  readonly type: 'solve';
  readonly runId: string;
  readonly startedAt: number;
  /** When the caller stops listening. It does not bind a detached run. */
  readonly deadline: number;
  readonly stopFlag: Int32Array;
  readonly haste?: Haste;
}

/** Checks a request that has to queue, so that a bad one is refused now rather than when its turn comes. */
interface AdmitTask extends Payload {
  readonly type: 'admit';
}

interface ValidateTask extends Payload {
  readonly type: 'validate';
}

interface UploadTask extends Payload {
  readonly type: 'upload';
  readonly messageName: string;
}

export type Task = SolveTask | AdmitTask | ValidateTask | UploadTask | { readonly type: 'rehearse' };

/** What a task tells its owner. */
export type TaskEvent =
  | { readonly type: 'accepted'; readonly detached: boolean }
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'report'; readonly bytes: Uint8Array };

export interface WorkerSettings {
  readonly limits: ModelLimits;
  /** The most faults that an error brings back: copying a million would hold up the main thread. */
  readonly maxFaults: number;
}

export type ToWorker = Task | { readonly type: 'found'; readonly id: string; readonly input: StoredInput | undefined };

export type FromWorker =
  | TaskEvent
  | { readonly type: 'loaded' }
  | { readonly type: 'find'; readonly id: string }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly failure: Failure };
