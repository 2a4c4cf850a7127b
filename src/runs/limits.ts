import { availableParallelism } from 'node:os';
import { DEFAULT_MODEL_LIMITS, type ModelLimits } from '../models/model.js';
import type { QueueLimits } from './lane.js';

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
  readonly maxAppSeconds: number;
  readonly maxAppOutputMib: number;
  readonly maxUnpackedMib: number;
  readonly maxExperimentRuns: number;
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
  maxAppSeconds: 3600,
  maxAppOutputMib: 128,
  maxUnpackedMib: 2048,
  maxExperimentRuns: 10_000,
};

/** For runs that wait in the store. Each does so, however briefly, so there is always room for one. */
export function storedQueueLimits({ maxQueuedRuns, maxQueuedMib }: Limits): QueueLimits {
  return { maxWaiting: Math.max(1, maxQueuedRuns), maxWaitingBytes: maxQueuedMib * MIB };
}
