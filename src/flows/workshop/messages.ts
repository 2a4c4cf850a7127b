// What goes to a task and what comes back, wherever it is done.
import type { StorePlace } from '../../runs/store/store.js';
import type { HeldFile } from '../launch/files.js';
import type { Values } from '../launch/params.js';
import type { Encoded } from '../values.js';

export const RESULT = 'result';
export const REPORT = 'report';

/** What all the tasks of a run share. */
export interface Kit {
  readonly runId: string;
  readonly params: Values;
  readonly config: unknown;
  readonly files: Readonly<Record<string, HeldFile>>;
  /** For the client of past runs. */
  readonly place: StorePlace;
}

export interface TaskOrder {
  readonly step: string;
  /** The task may change it. */
  readonly input: unknown;
  readonly index: number;
  readonly copy: number;
  readonly attempt: number;
}

/** By name. One is the result. */
export type Artifacts = Readonly<Record<string, Encoded>>;

/** One attempt at a task, as whatever does it sees that. */
export interface Attempt {
  /** Its reason is why the attempt failed. */
  readonly signal: AbortSignal;
  /** Starts its time limit: waiting for a process or a worker does not count. */
  begin(): void;
  /** Any piece of its log. */
  write(chunk: Uint8Array | string): void;
  /** Says which stored run does it, so that the run can be found and cancelled. */
  delegate(runId: string): void;
}

export type ToProcess =
  | { readonly type: 'load'; readonly url: string; readonly kit: Kit }
  | { readonly type: 'task'; readonly order: TaskOrder }
  | { readonly type: 'abort' };

export type FromProcess =
  | { readonly type: 'log'; readonly chunk: Uint8Array | string }
  | { readonly type: 'done'; readonly artifacts: Artifacts }
  | { readonly type: 'failed'; readonly message: string };
