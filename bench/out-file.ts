import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeSystemError } from '../dist/base/system-error.js';
import { refusal } from './refusal.js';

/** Parses an option, so that a path that cannot be written is refused before a long run and not after it. */
export function writablePath(path: string): string {
  if (existsSync(path) && statSync(path).isDirectory()) throw refusal(path, 'is a folder');
  attempt(path, () => accessSync(existsSync(path) ? path : dirname(path), constants.W_OK));
  return path;
}

export function write(path: string, text: string): void {
  attempt(path, () => writeFileSync(path, text));
}

function attempt(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw refusal(path, `cannot be written: ${describeSystemError(error)}`);
  }
}
