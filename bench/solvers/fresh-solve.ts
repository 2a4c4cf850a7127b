import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Report, Task } from './dray-process.js';
import { patienceMs, type Budget, type Failure } from './solver.js';

export interface FreshRun {
  readonly responses: readonly { readonly seconds: number; readonly response: Uint8Array }[];
  readonly peakMib: number;
}

/** Solves in a fresh process, so that no run gains from code that an earlier one had compiled. */
export async function solveAfresh(task: Task, budget: Budget): Promise<FreshRun | Failure> {
  const child = fork(new URL('dray-process.js', import.meta.url), {
    serialization: 'advanced',
    timeout: patienceMs(budget),
    killSignal: 'SIGKILL',
  });
  const reports: Report[] = [];
  child.on('message', (report: Report) => {
    reports.push(report);
    if (!('response' in report)) child.disconnect();
  });
  // A process that dies before it has read the request is reported below.
  child.send(task, () => undefined);
  await once(child, 'exit');

  const last = reports.at(-1);
  if (last && 'error' in last) return { failure: 'crashed', detail: last.error };
  if (!last || !('peakMib' in last)) return { failure: child.killed ? 'hung' : 'crashed' };
  return { responses: reports.filter((report) => 'response' in report), peakMib: last.peakMib };
}
