import { expect } from 'vitest';
import type { TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import type { RunContext } from '../../src/models/model.js';
import { expectAgreement } from './agreement.js';
import { sequence } from './builders.js';
import { keepsCommitments } from './exhaustive.js';
import { evaluateSlowly, sequencesOf } from './oracle/evaluate.js';
import { tasksOf } from './oracle/reader.js';
import { Outcome } from './outcome.js';
import { overTheWire, stream } from './solve.js';
import { SolveType } from './wire-values.js';

function givenSequences(request: SolveRequest): TaskSequence[] {
  return request.solveType === SolveType.optimise ? [] : sequencesOf(request);
}

/** A result's routes, with the locks, pins and start times that the request gave their vehicles. */
export function resultSequences(request: SolveRequest, outcome: Outcome): TaskSequence[] {
  const [given, found] = [givenSequences(request), outcome.sequences];
  return request.model!.vehicles.map(({ id }) => {
    const isOwn = ({ vehicleId }: TaskSequence) => vehicleId === id;
    const { taskId, compartmentId } = found.find(isOwn) ?? sequence(id, []);
    return { ...(given.find(isOwn) ?? sequence(id, [])), taskId, compartmentId };
  });
}

function expectSoundPlan(request: SolveRequest, outcome: Outcome): void {
  const sequences = resultSequences(request, outcome);
  const valuation = evaluateSlowly(request, sequences);
  expectAgreement(outcome, valuation);

  const committed = givenSequences(request).filter(({ lockedCount, pinnedTaskIds }) => lockedCount || pinnedTaskIds[0]);
  for (const given of committed) {
    const { taskId } = sequences.find(({ vehicleId }) => vehicleId === given.vehicleId)!;
    if (!keepsCommitments(taskId, given)) expect.fail(`${taskId.join(' ')} breaks ${JSON.stringify(given)}`);
  }
  const free = valuation.routes.filter((route) => !committed.some(({ vehicleId }) => vehicleId === route.vehicleId));
  expect(free.flatMap(({ violations }) => violations)).toEqual([]);
  expect(valuation.violations.filter(({ key }) => key === 'pairing')).toEqual([]);
  expect(outcome.served).toEqual([...new Set(outcome.served)]);
}

function expectEachTaskOnce(request: SolveRequest, { served, response }: Outcome): void {
  const explained = response.infeasibilities
    .filter(({ taskId, infeasibilityInfo }) => infeasibilityInfo.length > 0 && !taskId.startsWith('Shift-'))
    .map(({ taskId }) => taskId);
  const all = request.model!.jobs.flatMap(tasksOf).map(({ taskId }) => taskId);
  expect([...served, ...explained.filter((id) => !served.includes(id))].sort()).toEqual(all.sort());
}

/**
 * Solves, and holds the run to what every run promises: the slow evaluator agrees with each plan, and a search streams
 * feasible plans that never get dearer, keeps its commitments and accounts for each task once. Returns the last plan.
 */
export async function solve(sent: SolveRequest, context: Partial<RunContext> = {}): Promise<Outcome> {
  const request = overTheWire(sent);
  const updates = await stream(request, context);
  const plans = updates.filter(({ kind }) => kind !== 'heartbeat').map(({ response }) => new Outcome(response));
  const final = plans.at(-1)!;
  const isLast = updates.map((_, index) => index === updates.length - 1);
  expect(updates.map(({ response }) => response.progress!.isFinal === true)).toEqual(isLast);

  if (request.solveType === SolveType.evaluate) {
    expect(updates).toHaveLength(1);
    const valuation = evaluateSlowly(request);
    expectAgreement(final, valuation);
    expect(final.response.infeasibilities).toHaveLength(new Set(valuation.violations.map(({ taskId }) => taskId)).size);
    return final;
  }
  for (const plan of plans) expectSoundPlan(request, plan);
  const objectives = plans.map(({ objective }) => objective);
  expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  expectEachTaskOnce(request, final);
  return final;
}
