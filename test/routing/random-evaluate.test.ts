import { describe, expect, it } from 'vitest';
import { evaluate } from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { randomRequest } from '../support/random-model.js';
import { randomSequences, withRandomCommitments, withRandomCompartments } from '../support/random-plan.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';

describe('Evaluate agrees with the slow evaluator, stop by stop', () => {
  it.each(seeds(150))('on random sequences, seed %i', async (seed) => {
    const random = new Random(seed);
    const model = randomRequest(seed, { jobs: random.integer(2, 9) }).model!;
    const sequences = withRandomCompartments(random, model, randomSequences(random, model, true));
    const plan = await solve(evaluate(model, sequences));
    expect(plan.served).toEqual(sequences.flatMap(({ taskId }) => taskId));
  });

  it.each(seeds(90))('on a day under way, seed %i', async (seed) => {
    const random = new Random(seed);
    const model = randomRequest(seed, { jobs: random.integer(2, 9) }).model!;
    const sequences = withRandomCommitments(random, randomSequences(random, model, false));
    const plan = await solve(evaluate(model, sequences, { now: random.integer(0, 250) }));
    expect(plan.served).toEqual(sequences.flatMap(({ taskId }) => taskId));
  });
});
