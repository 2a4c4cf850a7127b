import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../e2e/support/process.js';

/** The variables under which each worker thread first runs this code, with `parentPort` at hand. */
export function inEachWorker(code: string) {
  const file = join(scratchFolder(), 'preload.cjs');
  writeFileSync(file, `const { parentPort } = require('node:worker_threads'); if (parentPort) { ${code} }`);
  return { NODE_OPTIONS: `--require ${JSON.stringify(file)}` };
}

const HERE = { lon: 7, lat: 51 };
/** Along one street, in seconds from the van's start, which is the last slot but one. It has no end. */
const HOUSES = [200, 100, 300, 0, 0];

/** Its best plan is a, b, café, at a cost of 300. */
export function street(van = {}, top = {}) {
  return {
    stops: ['b', 'a', 'café'].map((id) => ({ id, location: HERE, quantity: -1 })),
    vehicles: [{ id: 'van', start_location: HERE, capacity: 3, ...van }],
    duration_matrix: HOUSES.map((from) => HOUSES.map((to) => Math.abs(to - from))),
    ...top,
  };
}

/** Of each vehicle in the last solution, without its start and end. */
export function routesIn(output: any): string[][] {
  return output.solutions
    .at(-1)
    .vehicles.map(({ route }: any) =>
      route.map(({ stop }: any) => stop.id).filter((id: string) => !/-(start|end)$/.test(id)),
    );
}
