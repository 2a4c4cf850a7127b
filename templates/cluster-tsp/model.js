import { defineModel } from 'dray-routing/runner';
import { STOPS_FORMAT, solveStops } from 'dray-routing/stops';

export const model = defineModel({
  ...STOPS_FORMAT,
  description: 'Shares the stops out among the vehicles by k-means, and then finds a tour for each.',
  version: { app: '0.1.0' },
  validate: (input) =>
    /** @type {const} */ (['stop_weight', 'cluster_capacities'])
      .filter((field) => !input[field])
      .map((path) => ({ path, message: 'is needed to make the clusters' })),
  // Those two fields make Dray keep each vehicle to a cluster of its own.
  solve: (input, options, stopSignal) => solveStops(input, options, { stopSignal }),
});
