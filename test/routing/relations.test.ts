import { describe, expect, it } from 'vitest';
import { evaluate, except, model, only, optimise, pair, sequence, single, vehicle } from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { Trip } from '../support/wire-values.js';

describe('a job of two tasks', () => {
  const subject = model({ jobs: [pair('1', 'A', 'B')], vehicles: [vehicle('v'), vehicle('w')] });

  it('that is half listed pays its penalty', async () => {
    const plan = await solve(evaluate(subject, 'p1'));
    expect([plan.objective, plan.faults]).toEqual([1120, ['p1 pairing']]);
    expect(plan.reasons[0].constrainingTaskIds).toEqual(['d1']);
  });

  it('is reported on both tasks if they are on different vehicles', async () => {
    const plan = await solve(evaluate(subject, [sequence('v', 'p1'), sequence('w', 'd1')]));
    expect(plan.faults).toEqual(['d1 pairing', 'p1 pairing']);
  });

  it('is reported on both tasks, at no charge, if the dropoff comes first', async () => {
    const plan = await solve(evaluate(subject, 'd1 p1'));
    expect([plan.objective, plan.faults]).toEqual([160, ['d1 precedence', 'p1 precedence']]);
  });
});

describe('a vehicle relation', () => {
  // v is the cheaper vehicle for a job at A.
  const vehicles = [vehicle('v'), vehicle('w', { start: 'B' })];

  it.each([
    { name: 'only w', relation: only('vehicleIds', 'w'), tours: { w: 'a' }, faults: ['a vehicle'] },
    { name: 'all but v', relation: except('vehicleIds', 'v'), tours: { w: 'a' }, faults: ['a vehicle'] },
    { name: 'an empty list', relation: only('vehicleIds'), tours: { v: 'a' }, faults: [] },
    { name: 'only an unknown id', relation: only('vehicleIds', 'ghost'), tours: {}, faults: ['a vehicle'] },
    { name: 'all but an unknown id', relation: except('vehicleIds', 'ghost'), tours: { v: 'a' }, faults: [] },
  ])('of $name is obeyed by Optimise and checked by Evaluate', async ({ relation, tours, faults }) => {
    const subject = model({ jobs: [single('a', 'A', { vehicleRelations: relation })], vehicles });
    expect((await solve(optimise(subject))).tours).toEqual(tours);
    expect((await solve(evaluate(subject, 'a'))).faults).toEqual(faults);
  });
});

describe('predecessors and successors', () => {
  const around = (fields: object) => model({ jobs: [single('a', 'A'), single('b', 'B', fields), single('c', 'A')] });

  it.each([
    { fields: { predecessors: only('taskIds', 'a') }, tasks: 'a b c', faults: [] },
    { fields: { predecessors: only('taskIds', 'a') }, tasks: 'a c b', faults: ['b predecessor'] },
    { fields: { predecessors: only('taskIds', 'a') }, tasks: 'b a c', faults: [] },
    { fields: { predecessors: except('taskIds', 'a') }, tasks: 'a c b', faults: [] },
    { fields: { successors: only('taskIds', 'a') }, tasks: 'a c b', faults: [] },
    { fields: { successors: except('taskIds', 'c') }, tasks: 'a b c', faults: ['b successor'] },
  ])('concern the adjacent task alone: $tasks gives $faults', async ({ fields, tasks, faults }) => {
    expect((await solve(evaluate(around(fields), tasks))).faults).toEqual(faults);
  });

  it('name the neighbour', async () => {
    const { reasons } = await solve(evaluate(around({ successors: except('taskIds', 'c') }), 'a b c'));
    expect(reasons).toMatchObject([{ constrainingTaskIds: ['c'], count: 1 }]);
  });

  it('decide the order that Optimise chooses', async () => {
    const subject = around({ predecessors: except('taskIds', 'a', 'c'), successors: only('taskIds', 'c') });
    expect((await solve(optimise(subject))).tours).toEqual({ v: 'b c a' });
  });
});

describe('trip constraints', () => {
  const withFirstJob = (fields: object) => model({ jobs: [pair('1', 'D', 'A', fields), pair('2', 'D', 'A')] });
  const [first, last] = [{ tripConstraints: [Trip.first] }, { tripConstraints: [Trip.last] }];

  it.each([
    { name: 'first pickup', fields: { pickup: first }, tasks: 'p2 p1 d1 d2', faults: ['p1 trip'] },
    { name: 'first pickup', fields: { pickup: first }, tasks: 'p2 d2 p1 d1', faults: [] },
    { name: 'last pickup', fields: { pickup: last }, tasks: 'p1 p2 d1 d2', faults: ['p1 trip'] },
    { name: 'first dropoff', fields: { dropoff: first }, tasks: 'p1 p2 d1 d2', faults: [] },
    { name: 'last dropoff', fields: { dropoff: last }, tasks: 'p1 p2 d1 d2', faults: ['d1 trip'] },
    { name: 'last dropoff', fields: { dropoff: last }, tasks: 'p1 d1 p2 d2', faults: [] },
  ])('hold a $name to the ends of its run: $tasks gives $faults', async ({ fields, tasks, faults }) => {
    expect((await solve(evaluate(withFirstJob(fields), tasks))).faults).toEqual(faults);
  });

  it('together give a task a trip of its own', async () => {
    const plan = await solve(optimise(withFirstJob({ dropoff: { tripConstraints: [Trip.first, Trip.last] } })));
    expect(plan.objective).toBe(140);
  });
});
