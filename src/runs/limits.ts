import { availableParallelism } from 'node:os';
import { DEFAULT_MODEL_LIMITS, type ModelLimits } from '../models/model.js';

export const MIB = 2 ** 20;

/** All that bounds a server. Errors call a limit by its name here. */
export interface Limits extends ModelLimits {
  readonly maxMessageMib: number;
  readonly maxIncomingMib: number;
  readonly maxConcurrentSolves: number;
  readonly maxQueuedRuns: number;
  readonly maxQueuedMib: number;
  readonly maxStoredMib: number;
  readonly maxWorkerMib: number;
}

export const DEFAULT_LIMITS: Limits = {
  ...DEFAULT_MODEL_LIMITS,
  maxMessageMib: 256,
  maxIncomingMib: 1024,
  maxConcurrentSolves: availableParallelism(),
  maxQueuedRuns: 100,
  maxQueuedMib: 1024,
  maxStoredMib: 10_240,
  maxWorkerMib: 4096,
};
