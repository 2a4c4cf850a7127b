import { CommanderError } from 'commander';
import { DrayError, describeFault, type ErrorCode } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { printable } from './printable.js';

const FAILED = 1;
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

/** Sets the exit code without exiting, so that piped output is not cut short. Only our own bugs show a stack. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof DrayError) {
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
