import { defineModel } from 'dray-routing/runner';
import { STOPS_FORMAT, STOPS_OPTIONS, solveStops } from 'dray-routing/stops';

export const model = defineModel({
  ...STOPS_FORMAT,
  description: 'Plans routes from stops-and-vehicles JSON.',
  version: { app: '0.1.0' },
  options: {
    ...STOPS_OPTIONS,
    seed: { type: 'integer', default: 0, least: 0, most: 2 ** 32 - 1, help: 'Seeds the random choices.' },
  },
  // Change the input here. The search runs in a worker thread, and streams ever better outputs.
  // The input's own options are among `options` already, and may hold some that only this app knows.
  solve: (input, { seed, ...options }, stopSignal) =>
    solveStops({ ...input, options: null }, options, { seed, stopSignal }),
});
