// A search can keep its limit only if no single piece of work is unbounded. These count the work rather than time it.

import { afterEach, describe, expect, it, vi } from 'vitest';
import { Walk } from '../../src/engine/evaluate/dimension/walk.js';
import { evaluatePlan } from '../../src/engine/evaluate/plan.js';
import { Referee } from '../../src/engine/evaluate/referee.js';
import { explain } from '../../src/engine/explain/explain.js';
import { repair } from '../../src/engine/repair.js';
import { compile } from '../../src/models/routing/compile/index.js';
import { optimise, single, transitRule, vehicle, type Span } from '../support/builders.js';
import { overTheWire } from '../support/solve.js';
import { at, numbered, street } from '../support/town.js';
import { workbench } from './workbench.js';

const problemOf = (model: ReturnType<typeof street>) => compile(overTheWire(optimise(model))).problem;
const inOrder = (count: number) => [{ vehicle: 0, tasks: numbered(count, (n) => n - 1) }];
const freeStart = { startWindows: [[0, 1e6]] };
const costs = { time: { slackCostCoef: 1 } };

afterEach(() => vi.restoreAllMocks());

describe('choosing a start time', () => {
  const slots = (n: number) => numbered(1000, (slot): Span => [100 * slot + 7 * n, 100 * slot + 7 * n + 1]);
  const lateInTheDay = (n: number): Span[] => [[1e5 + 40 * n, 2e5, { slackMax: 1e6 }]];
  const pauses = numbered(1000, (n): [number, number] => [101 * n, n / 1000]);

  it.each([
    { name: 'windows', windowsOf: slots, transitRules: [] },
    { name: 'breaks', windowsOf: lateInTheDay, transitRules: [transitRule('pause', pauses)] },
  ])('tries a sample of the tens of thousands that 1,000 $name give', ({ windowsOf, transitRules }) => {
    const jobs = numbered(12, (n) => single(`j${n}`, at(n), { windows: windowsOf(n) }));
    const vehicles = [vehicle('v', { ...freeStart, transitRuleIds: transitRules.map(({ id }) => id) })];
    const problem = problemOf(street(12, { jobs, vehicles, transitRules, costs }));
    const walks = vi.spyOn(Walk.prototype, 'run');
    expect(evaluatePlan(problem, inOrder(12)).routes[0].breaches).toEqual([]);
    expect(walks.mock.calls.length).toBeLessThan(2000);
  });
});

describe('a long route that cannot be on time', () => {
  const jobs = numbered(150, (n) => single(`j${n}`, at(n), { time: 5, windows: [[0, 1600]] }));
  const overbooked = street(150, { jobs, vehicles: [vehicle('v', freeStart)], costs });
  const rigours = (spy: { mock: { calls: unknown[][] } }) =>
    spy.mock.calls.filter(([, tasks]) => (tasks as number[]).length > 100).map(([, , rigour]) => rigour);

  it('is repaired with one full evaluation', () => {
    const judge = vi.spyOn(Referee.prototype, 'judge');
    // House n is reached at 15 n - 5.
    expect(repair(problemOf(overbooked), inOrder(150)).plan[0].tasks).toHaveLength(107);
    expect(rigours(judge).filter((rigour) => rigour === 'full')).toHaveLength(1);
  });

  it('has its reasons found by one rough evaluation a job once the time is up', () => {
    const { annealer, problem } = workbench(optimise(overbooked));
    const schedule = evaluatePlan(problem, inOrder(107));
    const judge = vi.spyOn(Referee.prototype, 'judge');
    const kinds = explain(annealer.layout, schedule, 0).map(({ reasons }) => reasons[0].kind);
    expect([kinds, rigours(judge)]).toEqual([Array(43).fill('tardy'), Array(43).fill('rough')]);
  });
});
