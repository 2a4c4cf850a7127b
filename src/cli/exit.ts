import { CommanderError } from 'commander';
import { BAD_INPUT, reportError } from '../base/exit.js';

/** Commander has already said what is wrong with the usage. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else reportError(error);
}
