// One solve in a process of its own. It passes the responses on undecoded, so that its time and memory are Dray's.
import { once } from 'node:events';
import { lastValueFrom } from 'rxjs';
import { mapRoads, solve } from '../../dist/index.js';
import { solveLocally } from '../../dist/runs/local.js';
import { plainModel } from '../models/plain.js';
import { peakMib } from '../peak-memory.js';

export interface Task {
  readonly model: string;
  readonly bytes: Uint8Array;
  /** A file. */
  readonly map?: string;
}

export type Report =
  | { readonly seconds: number; readonly response: Uint8Array }
  | { readonly peakMib: number }
  | { readonly error: string };

function report(message: Report): void {
  process.send?.(message);
}

process.on('disconnect', () => process.exit());
const [{ model, bytes, map }] = (await once(process, 'message')) as [Task];
const roads = map === undefined ? undefined : await mapRoads(map);
// A server has a worker loaded before a request arrives. One job is enough to load it, and too few to warm the search.
await lastValueFrom(solve({ model: plainModel(1, 1) }));

const startedAt = performance.now();
solveLocally({ model, bytes: new Uint8Array(bytes), roads }).subscribe({
  next: (response) => report({ seconds: (performance.now() - startedAt) / 1000, response }),
  error: (error: Error) => report({ error: error.message }),
  complete: () => report({ peakMib: peakMib() }),
});
