// The entry point of the solver's thread. HiGHS cannot be relied on to heed a stop soon, so the thread is ended instead.
import { parentPort } from 'node:worker_threads';
import { Solver } from './highs.js';
import { Ledger } from './ledger.js';
import type { Errand, Report } from './messages.js';
import { search } from './search.js';

const solver = await Solver.load();
const post = (report: Report): void => parentPort?.postMessage(report);

parentPort?.on('message', (errand: Errand) => {
  const ledger = new Ledger(errand.network, errand.maxIterations, post);
  const impasse = search(solver, errand, ledger);
  post({ kind: 'end', iterations: ledger.iterations, impasse, memoryBytes: solver.memoryBytes });
});
