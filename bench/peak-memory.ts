import { existsSync, readFileSync } from 'node:fs';

const STATUS_FILE = '/proc/self/status';

/** Of this process, with all its threads. */
export function peakMib(): number {
  // On Linux maxRSS starts from the size of the parent, which may hold a great deal.
  const own = existsSync(STATUS_FILE) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS_FILE, 'utf8')) : null;
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) / 1024;
}
