import { DrayError, describeFault, type ErrorCode } from './errors.js';
import { printable } from './printable.js';
import { describeSystemError } from './system-error.js';

export const FAILED = 1;
export const BAD_INPUT = 2;

const EXIT_CODES: Readonly<Record<ErrorCode, number>> = {
  invalid: BAD_INPUT,
  'not-found': BAD_INPUT,
  conflict: FAILED,
  unauthenticated: FAILED,
  forbidden: FAILED,
  cancelled: FAILED,
  exhausted: FAILED,
  unavailable: FAILED,
  internal: FAILED,
};

/** Sets the exit code without exiting, so that piped output is not cut short. Only a bug shows a stack. */
export function reportError(error: unknown): void {
  if (error instanceof DrayError) {
    process.stderr.write(error.faults.map((fault) => `error: ${printable(describeFault(fault))}\n`).join(''));
    if (error.code === 'internal') process.stderr.write(`${error.stack?.split('\n').map(printable).join('\n')}\n`);
    process.exitCode = EXIT_CODES[error.code];
  } else {
    console.error(error);
    process.exitCode = FAILED;
  }
}

/** A reader that leaves early, as `head` does, is no failure. A full disk is. */
export function handleOutputErrors(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.stderr.write(`error: cannot write the result: ${describeSystemError(error)}\n`);
    process.exitCode = FAILED;
  });
  // There is nowhere left to report this, and the result may still be wanted.
  process.stderr.on('error', () => undefined);
}
