import type { IcepackBody } from '../../formats/icepack.js';
import type { StopsBody } from '../../formats/stops-body.js';
import type { Progress } from '../../gen/dray/routing/v1/options.js';
import type { Haste, ModelLimits, Resumption, StoredInput, Update } from '../../models/model.js';
import type { Roads } from '../../roads/settings.js';
import type { AppJob, AppResult } from '../../views/app-jobs.js';
import type { ViewJob, ViewResult } from '../../views/jobs.js';
import type { Failure } from '../failure.js';
import type { Note } from '../store/history.js';

/** An update whose response is already encoded, so that the main thread has only to pass it on. */
export type Message = Pick<Update<Uint8Array>, 'kind' | 'response'>;

/** A message, and what the store needs to know of it. */
export interface Frame extends Message {
  readonly progress: Progress;
  /** Those of the final message. */
  readonly warnings?: readonly string[];
  /** The plan to go on from, as JSON. */
  readonly checkpoint?: Uint8Array;
  /** With the final message of an app's run, as the store keeps them. */
  readonly statistics?: string;
}

/** A message for a model, still encoded. */
export interface Payload {
  /** The model's name in the registry. */
  readonly model: string;
  readonly bytes: Uint8Array;
  /** Whose uploads and runs it may name. */
  readonly owner?: string;
  readonly roads?: Roads;
}

/** What the main thread learns of a request. */
export interface Traits {
  readonly isDetached: boolean;
  readonly isBrief: boolean;
  /** As JSON. */
  readonly options: string;
}

export interface SolveTask extends Payload {
  readonly type: 'solve';
  readonly runId: string;
  readonly startedAt: number;
  /** When the caller stops listening. It does not bind a detached run. */
  readonly deadline: number;
  readonly stopFlag: Int32Array;
  readonly haste?: Haste;
  /** If set, the time from then until the worker is warm is not counted, so that runs can be compared. */
  readonly postedAt?: number;
  readonly resume?: Resumption;
}

/** Checks a request that has to queue, so that a bad one fails now rather than when its turn comes. */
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

/** Takes a request or an upload out of the body of an HTTP request. */
interface UnwrapTask extends IcepackBody {
  readonly type: 'unwrap';
}

/** Makes a request of the body and query of `POST /stops/solve`. */
interface WrapStopsTask extends StopsBody {
  readonly type: 'wrap-stops';
}

/** Writes a response as Icepack's JSON. */
interface RenderTask extends Payload {
  readonly type: 'render';
}

/** Does one of the dashboard's jobs. */
interface ViewTask extends Omit<Payload, 'model'> {
  readonly type: 'view';
  readonly job: ViewJob;
}

/** Does the part of an app's run that would hold up the main thread. */
interface AppTask extends Omit<Payload, 'model'> {
  readonly type: 'app';
  readonly job: AppJob;
}

export type ShortTask =
  AppTask | AdmitTask | ValidateTask | UploadTask | UnwrapTask | WrapStopsTask | RenderTask | ViewTask;
export type Task = SolveTask | ShortTask | { readonly type: 'rehearse' };

/** What a task tells its owner. */
export type TaskEvent =
  | { readonly type: 'accepted'; readonly traits: Traits }
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'notes'; readonly notes: readonly Note[] }
  | (ViewResult & {
      readonly type: 'result';
      readonly icepackType?: string;
      readonly warning?: string;
    } & Partial<AppResult>);

export interface WorkerSettings {
  readonly limits: ModelLimits;
  /** The most faults that an error brings back: copying a million would hold up the main thread. */
  readonly maxFaults: number;
}

export type ToWorker = Task | { readonly type: 'found'; readonly id: string; readonly input: StoredInput | undefined };

export type FromWorker =
  | TaskEvent
  | { readonly type: 'loaded' }
  | { readonly type: 'find'; readonly id: string; readonly owner: string }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly failure: Failure };
