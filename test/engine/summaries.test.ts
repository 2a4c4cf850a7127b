import { describe, expect, it, vi } from 'vitest';
import { anneal } from '../../src/engine/search/spell.js';
import { searchExhaustively } from '../../src/engine/search/exhaustive.js';
import { evaluatePlan } from '../../src/engine/evaluate/plan.js';
import { Random } from '../support/random.js';
import { BASIC_FEATURES, randomRequest } from '../support/random-model.js';
import { seeds } from '../support/seeds.js';
import { workbench } from './workbench.js';

const basicFeatures = (seed: number, without: string[] = []) =>
  new Random(seed).some(BASIC_FEATURES, 0.6).filter((feature) => !without.includes(feature));

describe('the constant-time summaries', () => {
  it.each(seeds(30))('price basic routes as the evaluator does, without asking it (seed %i)', (seed) => {
    const { annealer, evaluate } = workbench(randomRequest(seed, { jobs: 20, features: basicFeatures(seed) }));
    const replay = vi.spyOn(annealer.layout.referee, 'apply');
    for (let step = 0; step < 40; step++) {
      annealer.step(annealer.scale);
      for (const { vehicle, cost, breaches } of evaluate().routes) {
        expect(breaches).toEqual([]);
        expect((annealer.solution.fleet.tours[vehicle].cost + 1) / (cost + 1)).toBeCloseTo(1, 5);
      }
    }
    expect(replay).not.toHaveBeenCalled();
  });

  it.each(seeds(30))('find the place that trying every one with the evaluator finds (seed %i)', (seed) => {
    const features = basicFeatures(seed, ['depotPickups', 'severalDepots', 'loadingTimes', 'releaseTimes']);
    const { problem, annealer, evaluate } = workbench(randomRequest(seed, { jobs: 14, features }));
    const { solution, layout, ruin, pool, inserter } = annealer;
    for (const job of problem.jobs.keys()) {
      const tour = solution.tourOf(layout.firstNode[job]);
      pool.clear();
      if (tour !== undefined) ruin.remove(tour, job);
      if (tour !== undefined && !ruin.mend(tour, 0)) {
        solution.rollBack();
        continue;
      }
      const without = evaluate();
      const before = solution.routeCostChange();
      const found = inserter.insertAnywhere(job, Infinity) ? solution.routeCostChange() - before : Infinity;

      let cheapest = Infinity;
      const [first, second] = problem.jobs[job].tasks;
      problem.vehicles.forEach((type, vehicle) => {
        const { tasks = [], cost = 0 } = without.routes.find((route) => route.vehicle === vehicle) ?? {};
        for (let i = 0; i <= tasks.length; i++) {
          for (let j = i; j <= (second === undefined ? i : tasks.length); j++) {
            const tried = (second === undefined ? tasks : tasks.toSpliced(j, 0, second)).toSpliced(i, 0, first);
            const verdict = layout.referee.evaluator.judge(type, tried);
            if (verdict.breaches.length === 0) cheapest = Math.min(cheapest, verdict.cost - cost);
          }
        }
      });
      expect(found).toBeCloseTo(cheapest, 2);
      solution.rollBack();
    }
  });
});

describe('the search', () => {
  it.each(seeds(45))('holds only feasible routes, whatever the features (seed %i)', (seed) => {
    const { annealer, evaluate } = workbench(randomRequest(seed, { jobs: seed % 2 === 0 ? 10 : 24 }));
    for (let step = 0; step < 25; step++) {
      annealer.step(annealer.scale);
      const { routes, unserved } = evaluate();
      expect(routes.flatMap(({ breaches }) => breaches)).toEqual([]);
      expect(unserved).toEqual(annealer.solution.absent.toArray().sort((a, b) => a - b));
    }
  });

  it.each(seeds(20))('reaches the optimum of a tiny basic model by annealing alone (seed %i)', (seed) => {
    const features = basicFeatures(seed, ['loadingTimes']);
    const { problem, annealer, evaluate } = workbench(randomRequest(seed, { jobs: 6, maxTasks: 6, features }));
    const { scale } = annealer;
    anneal(
      annealer,
      {
        first: { temperature: 3 * scale, overloads: 0, crowding: 0, smoothness: 0, toll: 0 },
        last: { temperature: scale / 10, overloads: 0, crowding: 0, smoothness: 0, toll: 0 },
        until: Infinity,
        steps: 3000,
      },
      () => false,
    );
    const optimum = evaluatePlan(
      problem,
      searchExhaustively(annealer.layout, () => false)!,
    );
    expect(evaluate(annealer.best).cost).toBeCloseTo(optimum.cost, 3);
  });
});
