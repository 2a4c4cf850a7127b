import { Worker } from 'node:worker_threads';
import { Observable } from 'rxjs';
import { DrayError } from '../../../base/errors.js';
import type { Errand, Report } from './messages.js';

// A thread cannot load TypeScript, so it runs the built file even when this one is run from source.
const THREAD = new URL('../../../../dist/models/sourcing/solver/thread.js', import.meta.url);
/** A thread that has grown beyond this is not kept for the next request. */
const MOST_KEPT_BYTES = 128 << 20;
const OUT_OF_MEMORY = /memory|bad_alloc|Aborted/i;

let warm: Worker | undefined;

/** Starts a thread if there is none, so that it loads while the model is compiled. */
export function warmUp(): void {
  warm ??= new Worker(THREAD, { execArgv: [] }).on('error', () => (warm = undefined));
  warm.unref();
}

/** Searches on a thread of its own. Unsubscribing before the end kills that. */
export function launch(errand: Errand): Observable<Report> {
  return new Observable((subscriber) => {
    warmUp();
    const worker = warm!.removeAllListeners('error');
    let isKept = false;
    warm = undefined;
    worker.ref();
    worker.on('message', (report: Report) => {
      isKept = report.kind === 'end' && report.memoryBytes <= MOST_KEPT_BYTES;
      subscriber.next(report);
      if (report.kind === 'end') subscriber.complete();
    });
    worker.on('error', (error) => {
      const fault = { path: 'model', message: 'is too large for the solver, which ran out of memory' };
      subscriber.error(OUT_OF_MEMORY.test(error.message) ? new DrayError('exhausted', [fault]) : error);
    });
    worker.postMessage(errand);
    return () => {
      worker.removeAllListeners('message').unref();
      if (isKept && warm === undefined) warm = worker;
      else void worker.terminate();
    };
  });
}
