import { expect, it } from 'vitest';
import { solve } from '../support/checked-solve.js';
import { BASIC_FEATURES, randomRequest, type Feature } from '../support/random-model.js';

const KINDS: Record<string, readonly Feature[]> = {
  'plain loads': ['capacities'],
  reloads: ['capacities', 'windows', 'depotPickups'],
  'every basic feature': BASIC_FEATURES,
  'rich rules': ['capacities', 'windows', 'depotPickups', 'softWindows', 'breaks', 'compartments'],
};

// Large enough to be divided by region. `solve` holds every plan to the slow evaluator.
it.each(Object.keys(KINDS))('two threads improve a model with %s, the same way each time', async (kind) => {
  const request = randomRequest(1, { jobs: 260, features: KINDS[kind] });
  const objectiveAfter = async (maxIterations: number) =>
    (await solve({ ...request, options: { threads: 2, maxIterations, minIntervalSeconds: 60 } })).objective;
  const objective = await objectiveAfter(500);
  expect(objective).toBeLessThan(await objectiveAfter(1));
  expect(await objectiveAfter(500)).toBe(objective);
});
