import type { LockedEnvironment } from '../environments/registry.js';
import type { Kit, TaskOrder } from '../workshop/messages.js';

/** A remote task's input. The hashes are of the store's contents. */
export interface TaskPayload {
  readonly order: TaskOrder;
  readonly runId: string;
  /** Of the run's `params`, `config` and `files`, as one value. */
  readonly kitHash: string;
  /** A Python step's, within the code. */
  readonly script?: string;
  readonly environment?: LockedEnvironment;
}

export type SharedKit = Pick<Kit, 'params' | 'config' | 'files'>;
