import { constants } from 'node:os';

/** For an interrupted run to end: well within the 10 s after which Docker follows its SIGTERM with SIGKILL. */
export const STOP_GRACE_SECONDS = 3;
/** Under npm, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

/** Calls back on the first SIGINT or SIGTERM. A later one ends the process at once. */
export function onInterrupt(windDown: (signal: string) => void): void {
  let firstAt: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (firstAt === undefined) {
        firstAt = performance.now();
        windDown(signal);
      } else if (performance.now() - firstAt > ECHO_MS) {
        process.exit(128 + constants.signals[signal]);
      }
    });
  }
}
