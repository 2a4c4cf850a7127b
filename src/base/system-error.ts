import { getSystemErrorMap } from 'node:util';

/** The cause of a failed system call in plain words, such as "permission denied". */
export function describeSystemError(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
