import { describe, expect, it } from 'vitest';
import {
  compartments,
  evaluate,
  except,
  groupLimit,
  model,
  only,
  optimise,
  pair,
  sequence,
  single,
  taskAttribute,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';

describe('capacity', () => {
  it('is reported at every stop that is over it', async () => {
    const jobs = [single('a', 'A', { load: 11 }), single('b', 'B')];
    const { faults } = await solve(evaluate(model({ jobs }), 'a b'));
    expect(faults).toEqual(['Shift-end:v capacity 11/10', 'a capacity 11/10', 'b capacity 11/10']);
  });

  it('is unlimited on a dimension that the vehicle does not list', async () => {
    const subject = model({ jobs: [single('a', 'A', { load: 1e6 })], vehicles: [vehicle('v', { capacities: [] })] });
    expect((await solve(optimise(subject))).tours).toEqual({ v: 'a' });
  });

  it('is not renewed at the depot for jobs of one task', async () => {
    const jobs = [single('a', 'A', { load: -6 }), single('d', 'D'), single('b', 'B', { load: -6 })];
    expect((await solve(evaluate(model({ jobs }), 'a d b'))).faults).toEqual(['Shift-start:v capacity 12/10']);
  });

  it('counts a scaled preload on top of what the shift starts with', async () => {
    const subject = model({
      jobs: [single('a', 'A', { load: -3 })],
      vehicles: [vehicle('v', { startAttributes: [taskAttribute('load', { quantity: 1 })] })],
      travel: { load: { taskCoef: 2 } },
      costs: { load: { taskCostCoef: 0.5 } },
    });
    const plan = await solve(evaluate(subject, 'a'));
    expect([plan.span('Shift-start:v', 'load'), plan.span('a', 'load')]).toEqual([
      [6, 8],
      [8, 2],
    ]);
    expect(plan.objective).toBe(120 + 1 + 3);
  });

  it('is broken by unloading more than is on board', async () => {
    const jobs = [pair('1', 'A', 'B', { load: 2, dropoff: { load: -5 } }), single('b', 'B', { load: 3 })];
    expect((await solve(evaluate(model({ jobs }), 'p1 d1 b'))).faults).toEqual(['d1 capacity -3/0']);
    expect((await solve(optimise(model({ jobs })))).tours).toEqual({ v: 'p1 b d1' });
  });

  it('charges for each unit of overload once, when it comes on board', async () => {
    const jobs = [12, 1, 4].map((load, index) => pair(`${index}`, 'D', 'A', { load }));
    const subject = model({ jobs, load: { tardyMax: 5 }, costs: { load: { tardyCostCoef: 2 } } });
    const plan = await solve(evaluate(subject, 'p0 p1 d1 p2 d2 d0'));
    expect(['p0', 'p1', 'd1', 'p2', 'd2'].map((id) => plan.at(id, 'load').tardyValue)).toEqual([2, 1, 0, 4, 0]);
    expect([plan.objective, plan.faults]).toEqual([140 + 14, ['p2 capacity 16/15']]);
  });

  it('can cap distance', async () => {
    const vehicles = [vehicle('v', { capacities: [{ dimensionId: 'distance', capacity: 50 }] })];
    const subject = model({ jobs: [single('a', 'A'), single('b', 'B')], vehicles });
    expect((await solve(evaluate(subject, 'a b'))).faults).toEqual(['Shift-end:v capacity 60/50']);
    expect((await solve(optimise(subject))).tours).toEqual({ v: 'a' });
  });
});

describe('compartments', () => {
  const divided = (capacities: Record<string, number>, jobs: any[], { limits = [], ...fields }: any = {}) =>
    model({ jobs, ...compartments(capacities, limits), travel: { compartmentSetId: 'set' }, ...fields });
  const deliveries = (...loads: number[]) => loads.map((load, index) => single(`j${index}`, 'A', { load: -load }));

  it('are filled in the order of the set, going back where that fails', async () => {
    const plan = await solve(evaluate(divided({ big: 6, small: 4 }, deliveries(3, 5, 1)), 'j0 j1 j2'));
    expect([plan.sequences[0].compartmentId, plan.faults]).toEqual([['small', 'big', 'big'], []]);
  });

  it('do not split a job', async () => {
    const subject = divided({ left: 5, right: 5 }, deliveries(1, 6));
    const plan = await solve(evaluate(subject, 'j0 j1'));
    expect([plan.sequences[0].compartmentId, plan.faults]).toEqual([[], ['j0 compartment']]);
    expect((await solve(optimise(subject))).tours).toEqual({ v: 'j0' });
  });

  it('are used as the sequence says, and checked from the start', async () => {
    const routes = [sequence('v', 'j0 j1', { compartmentId: ['small', 'small'] })];
    const plan = await solve(evaluate(divided({ big: 6, small: 4 }, deliveries(3, 2)), routes));
    expect(plan.faults).toEqual(['Shift-start:v compartment 5/4']);
  });

  it('are free again once emptied', async () => {
    const jobs = [pair('1', 'D', 'A', { load: 4 }), pair('2', 'A', 'B', { load: 4 })];
    expect((await solve(optimise(divided({ bay: 4 }, jobs)))).tours).toEqual({ v: 'p1 d1 p2 d2' });
  });

  it("do not lift the vehicle's own capacity", async () => {
    const plan = await solve(evaluate(divided({ left: 8, right: 8 }, deliveries(6, 6)), 'j0 j1'));
    expect(plan.faults).toEqual(['Shift-start:v capacity 12/10']);
  });

  it('are not given to a job without goods', async () => {
    const plan = await solve(evaluate(divided({ bay: 4 }, [single('visit', 'A'), ...deliveries(2)]), 'visit j0'));
    expect(plan.sequences[0].compartmentId).toEqual(['', 'bay']);
  });

  it("follow a job's relation", async () => {
    const jobs = [
      single('ice', 'A', { load: -2, compartmentRelations: only('compartmentIds', 'cold') }),
      single('tea', 'A', { load: -2, compartmentRelations: except('compartmentIds', 'dry', 'cold') }),
    ];
    const subject = divided({ dry: 9, cold: 9, spare: 9 }, jobs);
    expect((await solve(evaluate(subject, 'ice tea'))).sequences[0].compartmentId).toEqual(['cold', 'spare']);
    const swapped = await solve(evaluate(subject, [sequence('v', 'ice tea', { compartmentId: ['spare', 'cold'] })]));
    expect(swapped.faults).toEqual(['ice compartment-relation', 'tea compartment-relation']);
  });

  it('keep a job that names one off a vehicle that has none', async () => {
    const subject = model({
      jobs: [single('ice', 'A', { load: -2, compartmentRelations: only('compartmentIds', 'cold') })],
      ...compartments({ cold: 9 }),
      vehicles: [vehicle('v'), vehicle('reefer', { start: 'B', compartmentSetId: 'set' })],
    });
    expect((await solve(evaluate(subject, 'ice'))).faults).toEqual(['ice compartment-relation']);
    expect((await solve(optimise(subject))).tours).toEqual({ reefer: 'ice' });
  });

  it('hold a preload to a group limit as the vehicle leaves its start', async () => {
    const subject = divided({ top: 9, low: 9 }, deliveries(4), { limits: [groupLimit({ top: 2, low: -1 }, 5)] });
    const onTop = await solve(evaluate(subject, [sequence('v', 'j0', { compartmentId: ['top'] })]));
    expect(onTop.faults).toEqual(['Shift-start:v group-limit 8/5']);
    expect((await solve(optimise(subject))).stop('j0').compartmentId).toBe('low');
  });
});
