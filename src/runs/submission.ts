import { clock } from '../engine/options.js';
import type { Failure } from './failure.js';
import type { NewRun } from './store/run-records.js';
import type { Payload, Traits } from './threads/messages.js';

/** A request to solve, as a transport hands it over. */
export interface Submission extends Payload, Pick<NewRun, 'title' | 'origin'> {
  readonly owner: string;
  /** On the engine's `clock()`. */
  readonly arrivedAt: number;
  /** On the same clock: when the final message must be on its way, or Infinity. */
  readonly deadline: number;
  /** Detaches the run whatever its options say. */
  readonly isDetached?: boolean;
  readonly icepackType?: string;
  readonly idempotency?: NewRun['idempotency'];
}

/** What a worker found in a request that could not start at once. */
export interface Admission {
  readonly traits: Traits;
  readonly failure?: Failure;
}

export function isDetached(submission: Submission, traits: Traits | undefined): boolean {
  return submission.isDetached === true || traits?.isDetached === true;
}

export function toNewRun(id: string, submission: Submission, traits: Traits): NewRun {
  const { owner, model, bytes, title, origin, icepackType = '', idempotency, deadline } = submission;
  const run = { id, owner, model, icepackType, options: traits.options, request: bytes, title, origin, idempotency };
  const detached = isDetached(submission, traits);
  return { ...run, acceptedAt: clock(), isDetached: detached, deadline: detached ? Infinity : deadline };
}
