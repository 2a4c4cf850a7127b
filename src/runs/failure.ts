import { DrayError, type ErrorCode, type Fault } from '../base/errors.js';

/** An error as plain data, to cross between threads or to be stored. */
export interface Failure {
  readonly code: ErrorCode;
  readonly faults: readonly Fault[];
  /** How many more faults there were. */
  readonly omitted: number;
  /** Of an unexpected error, for the log. */
  readonly stack?: string;
}

/** A `Failure` as an error again. */
export class RunError extends DrayError {
  readonly omitted: number;

  constructor({ code, faults, omitted, stack }: Failure) {
    super(code, faults);
    this.omitted = omitted;
    if (stack !== undefined) this.stack = stack;
  }
}

export const CANCELLED: Failure = toFailure(generalError('cancelled', 'the run was cancelled'));

/** An error that concerns no one field. */
export function generalError(code: ErrorCode, message: string): DrayError {
  return new DrayError(code, [{ path: '', message }]);
}

export function toFailure(error: unknown, maxFaults = Infinity): Failure {
  if (error instanceof DrayError) {
    const faults = error.faults.slice(0, maxFaults);
    const omittedBefore = error instanceof RunError ? error.omitted : 0;
    const omitted = omittedBefore + error.faults.length - faults.length;
    return { code: error.code, faults, omitted, stack: error.code === 'internal' ? error.stack : undefined };
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { code: 'internal', faults: [{ path: '', message: `internal error: ${message}` }], omitted: 0, stack };
}
