import { getSystemErrorMap } from 'node:util';

/** The cause of a failed system call in plain words, such as "permission denied". */
export function describeSystemError(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  // The system's own words are "illegal operation on a directory".
  if (code === 'EISDIR') return 'it is a folder';
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
