import { describe, expect, it } from 'vitest';
import {
  evaluate,
  location,
  locationAttribute,
  model,
  optimise,
  pair,
  reoptimise,
  sequence,
  single,
  transitRule,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { validate } from '../support/solve.js';
import { at, numbered, street } from '../support/town.js';

const options = { maxIterations: 500 };

// Four jobs are solved exactly, and twelve by search. The street's far end is 10 × size away.
describe.each([4, 12])('ReOptimise along a street of %i jobs', (size) => {
  const jobs = (fields: Record<number, object> = {}) => numbered(size, (n) => single(`j${n}`, at(n), fields[n]));
  const open = [vehicle('v', { end: null })];
  const rest = (from: number) => numbered(size, (n) => `j${n}`).slice(from - 1);
  const replan = (fields: object, routes: any, more = {}) =>
    solve(reoptimise(street(size, { jobs: jobs(), vehicles: open, ...fields }), routes, { options, ...more }));

  it('untangles a poor start and adds the jobs that it lacks', async () => {
    const plan = await replan({}, 'j3 j1');
    expect([plan.served, plan.objective, plan.response.warnings]).toEqual([rest(1), 100 + 10 * size, []]);
  });

  it('keeps locked tasks first, as they are', async () => {
    const plan = await replan({}, [sequence('v', 'j2 j1 j4 j3', { lockedCount: 2 })]);
    expect([plan.served, plan.objective]).toEqual([['j2', 'j1', ...rest(3)], 100 + 10 * size + 20]);
  });

  it('keeps pinned tasks in their order, and lets others come between', async () => {
    const pinnedTaskIds = ['j2', 'j1', 'j4'];
    const plan = await replan({}, [sequence('v', pinnedTaskIds, { pinnedTaskIds })]);
    expect([plan.served, plan.objective]).toEqual([['j2', 'j1', ...rest(3)], 100 + 10 * size + 20]);
  });

  it('keeps a pinned task on a vehicle that would otherwise stay at home, whatever its penalty', async () => {
    const fields = { jobs: jobs({ 1: { penalty: 1 } }), vehicles: [...open, vehicle('w', { maxDuration: 20 })] };
    const plan = await replan(fields, [sequence('w', 'j1', { pinnedTaskIds: ['j1'] })]);
    expect(plan.tours).toEqual({ v: rest(2).join(' '), w: 'j1' });
  });

  it('reports a locked task that is late, and plans the rest', async () => {
    const plan = await replan({ jobs: jobs({ 1: { windows: [[0, 4]] } }) }, [sequence('v', 'j1', { lockedCount: 1 })]);
    expect([plan.served, plan.faults]).toEqual([rest(1), ['j1 tardy 6/0']]);
  });

  it('adds nothing that makes a pinned task later than it must be', async () => {
    const fields = { jobs: jobs({ 1: { time: 5 }, 2: { windows: [[0, 15]] } }) };
    const plan = await replan(fields, [sequence('v', 'j2', { pinnedTaskIds: ['j2'] })]);
    expect([plan.served, plan.faults]).toEqual([['j2', 'j1', ...rest(3)], ['j2 tardy 5/0']]);
  });

  it('adds no load to a vehicle whose locked tasks overload it', async () => {
    const fields = { jobs: jobs({ 1: { load: -12 }, 2: { load: -1 } }) };
    const plan = await replan(fields, [sequence('v', 'j1', { lockedCount: 1 })]);
    expect(plan.served).toEqual(['j1', ...rest(3)]);
    expect(plan.faults).toContain('Shift-start:v capacity 12/10');
  });

  it.each([
    { name: 'dearer than its penalty', fields: { penalty: 1 }, faults: [] },
    { name: 'too late', fields: { dropoff: { windows: [[0, 15]] } }, faults: ['dx tardy 5/0'] },
  ])("makes a locked pickup's dropoff although it is $name and not listed", async ({ fields, faults }) => {
    const plan = await replan({ jobs: [...jobs(), pair('x', at(1), 'D', fields)] }, [
      sequence('v', 'px', { lockedCount: 1 }),
    ]);
    // j1 is where the pickup was, so it costs the same before and after the dropoff.
    expect(plan.served).toContain('j1');
    expect([plan.served.filter((task) => task !== 'j1'), plan.faults]).toEqual([['px', 'dx', ...rest(2)], faults]);
  });

  it('warns of an infeasible start, and drops only the job that cannot be done', async () => {
    const plan = await replan({ jobs: jobs({ 2: { windows: [[0, 5]] } }) }, rest(1).join(' '));
    expect(plan.served).toEqual(['j1', ...rest(3)]);
    expect(plan.response.warnings).toEqual([expect.stringContaining('j2')]);
  });

  it('leaves out a job that could have been done, but no longer can', async () => {
    const plan = await replan(
      { jobs: jobs({ 2: { windows: [[0, 45]] } }) },
      [sequence('v', 'j1 j2', { lockedCount: 1 })],
      {
        now: 40,
      },
    );
    expect([plan.served, plan.faults]).toEqual([['j1', ...rest(3)], ['j2 tardy 5/0']]);
    expect([plan.span('j1'), plan.span('j3')]).toEqual([
      [10, 40],
      [60, 60],
    ]);
  });

  it('gives a new job to the vehicle that is still in time for it', async () => {
    const vehicles = ['late', 'prompt'].map((id) => vehicle(id, { end: null }));
    const routes = [sequence('late', [], { startedAt: 25 }), sequence('prompt', [], { startedAt: 5 })];
    const plan = await replan({ jobs: jobs({ 1: { windows: [[0, 20]] } }), vehicles }, routes);
    expect([plan.tours, plan.shift('prompt')[0]]).toEqual([{ prompt: rest(1).join(' ') }, 5]);
  });

  it('differs from Optimise, which ignores sequences and says so', async () => {
    const routes = [sequence('v', 'j2 j1', { lockedCount: 2 })];
    const plan = await solve(optimise(street(size, { jobs: jobs(), vehicles: open }), { routes, options }));
    expect([plan.served, plan.response.warnings.length]).toEqual([rest(1), 1]);
  });
});

describe('now', () => {
  const jobs = [single('a', 'A', { time: 5 }), single('b', 'B')];
  const at40 = (route: object, fields = {}) =>
    solve(evaluate(model({ jobs, ...fields }), [sequence('v', 'a b', route)], { now: 40 }));

  it('is the earliest that a vehicle still at home may start', async () => {
    expect((await at40({}, { vehicles: [vehicle('v', { startWindows: [[0, 100]] })] })).shift()).toEqual([40, 105]);
    expect(
      (
        await at40(
          {},
          {
            vehicles: [
              vehicle('v', {
                startWindows: [
                  [0, 30],
                  [50, 60],
                ],
              }),
            ],
          },
        )
      ).shift(),
    ).toEqual([50, 115]);
  });

  it('holds a vehicle at its start once its start windows have passed', async () => {
    const plan = await at40({}, { vehicles: [vehicle('v', { startWindows: [[0, 30]] })] });
    expect([plan.span('Shift-start:v'), plan.span('a'), plan.faults]).toEqual([[30, 40], [50, 55], []]);
  });

  it('holds a vehicle at its last locked stop, which is neither slack nor priced', async () => {
    const plan = await at40({ lockedCount: 1 }, { time: { slackMax: 0 }, costs: { time: { slackCostCoef: 1 } } });
    expect(plan.at('a')).toMatchObject({ startValue: 10, endValue: 40, slackValue: 0 });
    expect([plan.objective, plan.faults]).toEqual([160, []]);
  });

  it('does not hold a vehicle that has only to go home', async () => {
    expect((await at40({ lockedCount: 2 })).shift()).toEqual([0, 65]);
  });

  it('counts towards the start that makes too long a day as short as it can be', async () => {
    const plan = await at40(
      { lockedCount: 1 },
      { vehicles: [vehicle('v', { startWindows: [[0, 99]], maxDuration: 60 })] },
    );
    expect([plan.shift(), plan.faults]).toEqual([[25, 90], ['Shift-end:v duration 65/60']]);
  });

  it('lets a break be taken during the hold', async () => {
    const fields = { transitRules: [transitRule('rest', [[20, 20]])], travel: { transitRuleIds: ['rest'] } };
    const plan = await at40({ lockedCount: 1 }, fields);
    expect([plan.span('a'), plan.breaks]).toMatchObject([[10, 40], [{ startValue: 20, endValue: 40, fromStopId: 1 }]]);
  });

  it('can make a vehicle late to leave', async () => {
    const site = location('A', { attributes: [locationAttribute('time', { departure: [[0, 33]] })] });
    const plan = await at40({ lockedCount: 1 }, { locations: [location('D'), site, location('B')] });
    expect(plan.faults).toEqual(['a tardy 7/0']);
  });

  it('binds Optimise too', async () => {
    const subject = model({ jobs: [single('a', 'A', { windows: [[0, 45]] }), single('b', 'B')] });
    const plan = await solve(optimise(subject, { now: 40 }));
    expect([plan.tours, plan.faults]).toEqual([{ v: 'b' }, ['a tardy 5/0']]);
  });
});

describe('startedAt', () => {
  it('fixes the start, outside the start windows too, even where another would be cheaper', async () => {
    const subject = model({ jobs: [single('a', 'A', { windows: [[50, 60]] })], costs: { time: { slackCostCoef: 1 } } });
    const plan = await solve(reoptimise(subject, [sequence('v', 'a', { startedAt: 7 })]));
    expect([plan.shift(), plan.objective, plan.faults]).toEqual([[7, 60], 120 + 33, []]);
  });
});

describe('commitments that contradict their sequence', () => {
  it.each([
    { field: 'lockedCount', route: { lockedCount: 3 } },
    { field: 'pinnedTaskIds', route: { pinnedTaskIds: ['b', 'a'] } },
    { field: 'pinnedTaskIds', route: { pinnedTaskIds: ['c'] } },
  ])('are an error: $route', async ({ field, route }) => {
    const subject = model({ jobs: ['a', 'b', 'c'].map((id) => single(id, 'A')) });
    const { errors } = await validate(reoptimise(subject, [sequence('v', 'a b', route)]));
    expect(errors.map(({ path }) => path)).toEqual([expect.stringContaining(`routes[0].${field}`)]);
  });
});
