import { DrayError } from '../../src/base/errors.js';
import { evaluatePlan } from '../../src/engine/evaluate/plan.js';
import { Referee } from '../../src/engine/evaluate/referee.js';
import { Layout } from '../../src/engine/layout/layout.js';
import type { Problem } from '../../src/engine/problem.js';
import { Annealer } from '../../src/engine/search/annealer.js';
import { costScale } from '../../src/engine/search/scale.js';
import { draftOf, planOf } from '../../src/engine/solution/draft.js';
import { construct } from '../../src/engine/start/construct.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { Review } from '../../src/models/place.js';
import { compile } from '../../src/models/routing/compile/index.js';
import { readRequest } from '../../src/models/stops/input/index.js';
import { prepare } from '../../src/models/stops/prepare.js';
import { contextWith, overTheWire } from '../support/solve.js';
import type { Settings } from '../support/stops/oracle-route.js';
import { requestOf } from '../support/stops/solve.js';

/** An annealer with a first plan, and the evaluator's view of its drafts. */
export function workbench(request: SolveRequest, seed = 1) {
  return benchOf(compile(overTheWire(request)).problem, seed);
}

/** The same for a stops-and-vehicles input. */
export async function stopsWorkbench(input: object, settings: Settings = {}, seed = 1) {
  const [request, review, context] = [requestOf(input, settings, {}), new Review(), contextWith({})];
  const reading = readRequest(request, context.limits, review, false);
  const prepared = reading && (await prepare(review.request, request, reading, context));
  if (!prepared) throw new DrayError('invalid', review.findings().errors);
  return benchOf(prepared.problem, seed);
}

export function benchOf(problem: Problem, seed: number) {
  const annealer = new Annealer(new Layout(new Referee(problem)), seed);
  annealer.adopt(draftOf(annealer.solution, []));
  construct(annealer, () => false);
  annealer.setScale(costScale(annealer.solution));
  const evaluate = (draft = annealer.current()) => evaluatePlan(problem, planOf(annealer.solution, draft));
  return { problem, annealer, evaluate };
}
