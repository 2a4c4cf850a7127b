// The properties prove little unless the models that they run on are valid, varied and mostly servable.

import { describe, expect, it } from 'vitest';
import { sequence } from '../support/builders.js';
import { evaluateRoute } from '../support/oracle/evaluate.js';
import { ModelReader, tasksOf } from '../support/oracle/reader.js';
import { BASIC_FEATURES, drawFeatures, randomRequest, RICH_FEATURES } from '../support/random-model.js';
import { seeds } from '../support/seeds.js';
import { overTheWire } from '../support/solve.js';

describe('random models', () => {
  it('are the same for the same seed', () => {
    expect(randomRequest(5)).toEqual(randomRequest(5));
    expect(randomRequest(5)).not.toEqual(randomRequest(6));
  });

  it('use every feature within thirty seeds, and are wholly basic for every third', () => {
    const drawn = Array.from({ length: 30 }, (_, seed) => drawFeatures(seed));
    expect(new Set(drawn.flat())).toEqual(new Set([...BASIC_FEATURES, ...RICH_FEATURES]));
    expect(new Set(drawn.filter((_, seed) => seed % 3 === 0).flat())).toEqual(new Set(BASIC_FEATURES));
  });

  it('have mostly jobs that some vehicle could serve', () => {
    const servable = seeds(30).flatMap((seed) => {
      const model = overTheWire(randomRequest(seed)).model!;
      const reader = new ModelReader(model);
      return model.jobs.map((job) => {
        const taskIds = tasksOf(job).map(({ taskId }) => taskId);
        return model.vehicles.some(({ id }) => evaluateRoute(reader, sequence(id, taskIds)).violations.length === 0);
      });
    });
    expect(servable.filter(Boolean).length / servable.length).toBeGreaterThan(0.8);
  });
});
