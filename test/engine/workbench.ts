import { evaluatePlan } from '../../src/engine/evaluate/plan.js';
import { Referee } from '../../src/engine/evaluate/referee.js';
import { Layout } from '../../src/engine/layout/layout.js';
import { Annealer } from '../../src/engine/search/annealer.js';
import { costScale } from '../../src/engine/search/scale.js';
import { draftOf, planOf } from '../../src/engine/solution/draft.js';
import { construct } from '../../src/engine/start/construct.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { compile } from '../../src/models/routing/compile/index.js';
import { overTheWire } from '../support/solve.js';

/** An annealer with a first plan, and the evaluator's view of its drafts. */
export function workbench(request: SolveRequest, seed = 1) {
  const { problem } = compile(overTheWire(request));
  const annealer = new Annealer(new Layout(new Referee(problem)), seed);
  annealer.adopt(draftOf(annealer.solution, []));
  construct(annealer, () => false);
  annealer.setScale(costScale(annealer.solution));
  const evaluate = (draft = annealer.current()) => evaluatePlan(problem, planOf(annealer.solution, draft));
  return { problem, annealer, evaluate };
}
