// `solve` itself holds every streamed plan to the slow evaluator, and accounts for each task exactly once.

import { describe, expect, it } from 'vitest';
import type { TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { evaluate, optimise, reoptimise } from '../support/builders.js';
import { resultSequences, solve } from '../support/checked-solve.js';
import { searchExhaustively } from '../support/exhaustive.js';
import { evaluateRoute, evaluateSlowly } from '../support/oracle/evaluate.js';
import { ModelReader, tasksOf } from '../support/oracle/reader.js';
import { sum } from '../support/oracle/walk.js';
import type { Outcome } from '../support/outcome.js';
import { BASIC_FEATURES, randomRequest, RICH_FEATURES } from '../support/random-model.js';
import { randomSequences, withRandomCommitments } from '../support/random-plan.js';
import { Random } from '../support/random.js';
import { expectTrueReasons } from '../support/reasons.js';
import { seeds } from '../support/seeds.js';
import { overTheWire, stream } from '../support/solve.js';
import { StopReason } from '../support/wire-values.js';

function briefly(seed: number, threads = 1) {
  return { seed, threads, maxIterations: 150, minIntervalSeconds: 0 };
}

async function expectValidAsInput(request: SolveRequest, plan: Outcome) {
  const again = await solve(evaluate(request.model!, resultSequences(request, plan), { now: request.now }));
  expect(again.response.routes).toEqual(plan.response.routes);
  expect(again.objective).toBeCloseTo(plan.objective, 6);
}

/** A feasible plan for most of the jobs, partly locked and pinned, at some time in its day. */
async function dayUnderWay(seed: number, { model }: SolveRequest) {
  const random = new Random(seed);
  const known = { ...model!, jobs: random.some(model!.jobs, 0.75) };
  const morning = await solve(optimise(known, { options: { seed, maxIterations: 10 } }));
  const now = random.chance(0.7) ? random.integer(0, 200) : undefined;
  return reoptimise(model!, withRandomCommitments(random, morning.sequences), { now, options: briefly(seed) });
}

/** Holds each route's breaches to those that it would have with only the jobs that are tied to it. */
function expectNoWorseBreaches(sent: SolveRequest, plan: Outcome) {
  const request = overTheWire(sent);
  const reader = new ModelReader(request.model!, request.now);
  const excessOf = (route: TaskSequence) =>
    sum(evaluateRoute(reader, route).violations.map(({ limit = 0, value = 1 }) => Math.abs(value - limit)));
  const jobOf = (taskId: string) => reader.visits.get(taskId)!.job;
  for (const route of resultSequences(request, plan)) {
    const tied = [...route.taskId.slice(0, route.lockedCount ?? 0), ...route.pinnedTaskIds].map(jobOf);
    const bare = { ...route, taskId: route.taskId.filter((id) => tied.includes(jobOf(id))), compartmentId: [] };
    expect(excessOf(route)).toBeLessThanOrEqual(excessOf(bare) + 1e-3);
  }
}

function isFeasible(request: SolveRequest, sequences = request.routes): boolean {
  return evaluateSlowly(overTheWire(request), sequences).violations.length === 0;
}

describe('Optimise streams sound plans, gives true reasons and returns valid input', () => {
  const check = async (request: SolveRequest) => {
    const plan = await solve(request);
    expectTrueReasons(request, plan);
    await expectValidAsInput(request, plan);
    return plan;
  };

  it.each(seeds(24))('on a dozen jobs, seed %i', async (seed) => {
    const plan = await check({ ...randomRequest(seed, { jobs: 12 }), options: briefly(seed) });
    expect(plan.response.progress!.isFinal).toBe(true);
  });

  it.each(seeds(6))('on three dozen jobs, seed %i', async (seed) => {
    const plan = await check({ ...randomRequest(seed, { jobs: 36 }), options: briefly(seed, 1 + (seed % 2)) });
    expect(plan.served).not.toEqual([]);
  });

  const alone = [...BASIC_FEATURES, ...RICH_FEATURES].flatMap((feature) => seeds(1).map((seed) => ({ feature, seed })));
  it.each(alone)('with $feature alone, seed $seed', async ({ feature, seed }) => {
    const request = randomRequest(seed + feature.length, { jobs: 9, features: [feature] });
    const plan = await check({ ...request, options: briefly(seed) });
    expect(plan.stopReason).not.toBe(StopReason.optimal);
  });
});

describe('a run that goes on from a stored plan starts at no higher a cost, and numbers on', () => {
  it.each(seeds(24))('seed %i', async (seed) => {
    const fresh = { ...randomRequest(seed, { jobs: 14 }), options: briefly(seed) };
    const request = seed % 2 === 0 ? fresh : await dayUnderWay(seed, fresh);
    const updates = await stream(request);
    const { plan, response } = updates.findLast(({ kind }) => kind === 'plan')!;
    const { sequence = 0, iterations = 0 } = response.progress!;
    const resume = { plan: JSON.parse(JSON.stringify(plan)), sequence, iterations };

    const [next] = await stream(request, { resume });
    expect(next.response.progress!.objective).toBeLessThanOrEqual(response.progress!.objective!);
    expect(next.response.progress!.sequence).toBe(sequence + 1);
    const last = (await solve(request, { resume })).response.progress!;
    expect(last.iterations).toBeGreaterThanOrEqual(iterations);
    expect(last.iterations).toBeLessThanOrEqual(request.options!.maxIterations!);
  });
});

describe('ReOptimise keeps its commitments and returns valid input', () => {
  it.each(seeds(24))('from a plan under way, and never makes a feasible one dearer, seed %i', async (seed) => {
    const request = await dayUnderWay(seed, randomRequest(seed, { jobs: seed % 8 === 7 ? 30 : 12 }));
    if (seed % 16 === 7) request.options!.threads = 2;
    const plan = await solve(request);
    await expectValidAsInput(request, plan);
    if (isFeasible(request, resultSequences(request, plan))) expectTrueReasons(request, plan);
    const ceiling = isFeasible(request) ? evaluateSlowly(overTheWire(request)).objective : Infinity;
    expect(plan.objective).toBeLessThanOrEqual(ceiling + 1e-6);
  });

  it.each(seeds(24))('from random sequences, seed %i', async (seed) => {
    const random = new Random(seed);
    const model = randomRequest(seed, { jobs: random.integer(3, 12) }).model!;
    const isCommitted = seed % 2 === 0;
    const sequences = randomSequences(random, model, !isCommitted);
    const routes = isCommitted ? withRandomCommitments(random, sequences) : sequences;
    const request = reoptimise(model, routes, { now: random.pick([undefined, 50]), options: briefly(seed) });
    const plan = await solve(request);
    await expectValidAsInput(request, plan);
    expect(isCommitted || isFeasible(request, resultSequences(request, plan))).toBe(true);
    expectNoWorseBreaches(request, plan);
    expect(plan.served.length).toBeGreaterThanOrEqual(sum(routes.map(({ lockedCount = 0 }) => lockedCount)));
  });
});

describe('up to seven tasks, the result equals exhaustive search', () => {
  const tiny = (seed: number) => {
    const maxTasks = [4, 5, 5, 6, 5, 6, 7][seed % 7];
    return randomRequest(seed, { jobs: Math.min(maxTasks, 6), maxTasks, vehicles: 1 + (seed % 4 ? seed % 2 : 2) });
  };

  it.each(seeds(28))('for Optimise, seed %i', async (seed) => {
    const request = tiny(seed);
    const plan = await solve(request);
    const { cost, servable } = searchExhaustively(overTheWire(request));
    expect(plan.objective).toBeCloseTo(cost, 4);
    const calledImpossible = plan.reasons.filter(({ message }) => message.includes('no vehicle could ever'));
    const possible = servable.flatMap(tasksOf).map(({ taskId }) => taskId);
    expect(calledImpossible.filter(({ taskId }) => possible.includes(taskId))).toEqual([]);
    expect(plan.stopReason).toBe(StopReason.optimal);
    expectTrueReasons(request, plan);
  });

  it.each(seeds(14))('for ReOptimise, wherever the commitments can be kept feasibly, seed %i', async (seed) => {
    const request = await dayUnderWay(seed, tiny(seed));
    const plan = await solve(request);
    const cost = isFeasible(request, resultSequences(request, plan)) ? plan.objective : Infinity;
    expect(cost).toBeCloseTo(searchExhaustively(overTheWire(request)).cost, 4);
  });
});

describe('the same seed and iterations give the same plan', () => {
  it.each(seeds(4))('seed %i', async (seed) => {
    const request = { ...randomRequest(seed, { jobs: 24 }), options: briefly(seed, 1 + (seed % 2)) };
    const first = await solve(request);
    // Pacing decides which plans are sent, and must not decide which are found.
    const second = await solve({ ...request, options: { ...request.options, minIntervalSeconds: 10 } });
    expect(second.response.routes).toEqual(first.response.routes);
  });
});

describe('a run ends by its time limit', () => {
  it.each(seeds(3))('seed %i', async (seed) => {
    const request = { ...randomRequest(seed, { jobs: 60 }), options: { seed, timeLimitSeconds: 0.25 } };
    const { progress } = (await stream(request)).at(-1)!.response;
    expect(progress!.stopReason).toBe(StopReason.timeLimit);
    // The promise is 0.3 s; the rest is room for a busy machine.
    expect(progress!.elapsedSeconds).toBeLessThan(0.25 + 1.5);
  });
});
