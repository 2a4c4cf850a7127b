import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** For what this machine can always make again from a store. */
export function cacheFolder(): string {
  const { DRAY_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return resolve(DRAY_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'dray'));
}
