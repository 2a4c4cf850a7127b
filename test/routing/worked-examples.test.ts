import { describe, expect, it } from 'vitest';
import {
  compartments,
  evaluate,
  groupLimit,
  location,
  locationAttribute,
  model,
  optimise,
  pair,
  sequence,
  single,
  transitRule,
  transitSet,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { Trip } from '../support/wire-values.js';

describe('the order of steps at a stop', () => {
  it('meets the location, then the task, and scales and prices each amount', async () => {
    const site = location('A', { attributes: [locationAttribute('time', { quantity: 5, arrival: [[20, 100]] })] });
    const subject = model({
      locations: [location('D'), site, location('B')],
      jobs: [single('a1', 'A', { time: 3, windows: [[30, 90]] }), single('a2', 'A', { time: 4 })],
      travel: { time: { transitCoef: 1.5, taskCoef: 2 } },
      costs: { time: { transitCostCoef: 0.1, taskCostCoef: 1, locationCostCoef: 2, slackCostCoef: 0.5 } },
    });
    const plan = await solve(evaluate(subject, 'a1 a2'));
    expect(plan.legTo('a1').endValue).toBe(15);
    expect(plan.at('a1')).toMatchObject({ startValue: 25, endValue: 36, slackValue: 10, slackCost: 5, cost: 16 });
    expect(plan.at('a2')).toMatchObject({ startValue: 36, endValue: 44, cost: 8 });
    expect(plan.shift()).toEqual([0, 59]);
    expect(plan.response.objective).toBe(152);
  });
});

describe('arriving between two windows', () => {
  const between = (terms: object) => {
    const a = single('a', 'A', {
      windows: [
        [0, 5, { tardyCostCoef: 2, ...terms }],
        [40, 50],
      ],
    });
    return solve(evaluate(model({ jobs: [a], costs: { time: { slackCostCoef: 1 } } }), 'a'));
  };

  it('is late for the first where that is allowed and cheaper', async () => {
    const plan = await between({ tardyMax: 10 });
    expect(plan.at('a')).toMatchObject({ startValue: 10, tardyValue: 5, slackValue: 0 });
    expect([plan.objective, plan.faults]).toEqual([130, []]);
  });

  it('waits for the second where lateness is not allowed', async () => {
    const plan = await between({});
    expect(plan.at('a')).toMatchObject({ startValue: 40, tardyValue: 0, slackValue: 30 });
    expect([plan.objective, plan.faults]).toEqual([150, []]);
  });
});

describe('the start time', () => {
  const jobs = [single('a', 'A', { windows: [[0, 25]] }), single('b', 'B', { windows: [[80, 90]] })];
  const vehicles = [vehicle('v', { startWindows: [[0, 100]] })];

  it.each([
    { when: 'waiting is priced', fields: { costs: { time: { slackCostCoef: 1 } } }, start: 15, slack: 35, cost: 195 },
    { when: 'waiting is free', fields: {}, start: 0, slack: 50, cost: 160 },
    { when: 'waiting is free but limited', fields: { time: { slackMax: 40 } }, start: 10, slack: 40, cost: 160 },
  ])('is $start when $when', async ({ fields, start, slack, cost }) => {
    const plan = await solve(evaluate(model({ jobs, vehicles, ...fields }), 'a b'));
    expect(plan.shift()).toEqual([start, 110]);
    expect([plan.at('b').slackValue, plan.objective, plan.faults]).toEqual([slack, cost, []]);
  });
});

describe('a window that closes before the vehicle can come', () => {
  const subject = model({ jobs: [single('b', 'B', { windows: [[0, 25]] })] });

  it('is reported by Evaluate', async () => {
    const plan = await solve(evaluate(subject, 'b'));
    expect([plan.at('b').startValue, plan.objective, plan.faults]).toEqual([30, 160, ['b tardy 5/0']]);
  });

  it('makes Optimise leave the job out', async () => {
    const plan = await solve(optimise(subject));
    expect([plan.tours, plan.objective, plan.faults]).toEqual([{}, 1000, ['b tardy 5/0']]);
  });
});

describe('two loads that do not fit together', () => {
  const jobs = [pair('1', 'D', 'A', { load: 6 }), pair('2', 'D', 'B', { load: 7 })];

  it('break the capacity at the second pickup', async () => {
    const plan = await solve(evaluate(model({ jobs }), 'p1 p2 d1 d2'));
    expect([plan.objective, plan.faults]).toEqual([160, ['p2 capacity 13/10']]);
  });

  it('go together at a price where overload is allowed', async () => {
    const subject = model({ jobs, load: { tardyMax: 5 }, costs: { load: { tardyCostCoef: 2 } } });
    const plan = await solve(evaluate(subject, 'p1 p2 d1 d2'));
    expect([plan.objective, plan.faults]).toEqual([166, []]);
  });

  it('otherwise take a trip each', async () => {
    const plan = await solve(optimise(model({ jobs })));
    expect(['p1 d1 p2 d2', 'p2 d2 p1 d1']).toContain(plan.tours.v);
    expect(plan.objective).toBe(180);
  });
});

describe('a delivery without a pickup', () => {
  const subject = model({ jobs: [single('a', 'A', { load: -4 }), single('b', 'B', { load: 9 })] });

  it('is on board from the start', async () => {
    const plan = await solve(evaluate(subject, 'a b'));
    expect(['Shift-start:v', 'a', 'b'].map((id) => plan.at(id, 'load').endValue)).toEqual([4, 0, 9]);
    expect(plan.faults).toEqual([]);
  });

  it('takes up room until it is made', async () => {
    expect((await solve(evaluate(subject, 'b a'))).faults).toEqual(['b capacity 13/10']);
  });
});

describe('a break that falls due on a leg', () => {
  const withBreak = (states: object) => {
    const subject = model({
      jobs: [single('a', 'A', { time: 2 }), single('b', 'B')],
      transitRules: [transitRule('rest', [[15, 30]], states)],
      travel: { transitRuleIds: ['rest'] },
    });
    return solve(evaluate(subject, 'a b'));
  };

  it('is taken at the roadside if the rule allows', async () => {
    const plan = await withBreak({ useTransitState: true });
    expect(plan.breaks).toMatchObject([{ ruleId: 'rest_0', startValue: 15, endValue: 45, fromStopId: 1, toStopId: 2 }]);
    expect(plan.legTo('b')).toMatchObject({ startValue: 12, endValue: 62 });
    expect([plan.shift(), plan.objective]).toEqual([[0, 92], 160]);
  });

  it('is otherwise taken at the next stop', async () => {
    const plan = await withBreak({});
    expect(plan.breaks).toMatchObject([{ ruleId: 'rest_0', startValue: 32, endValue: 62, fromStopId: 2, toStopId: 2 }]);
    expect(plan.span('b')).toEqual([32, 62]);
    expect([plan.shift(), plan.objective]).toEqual([[0, 92], 160]);
  });
});

describe('a second layer of distances', () => {
  it('overwrites only the pair that it holds', async () => {
    const subject = model({
      jobs: [single('a', 'A'), single('b', 'B'), single('c', 'A')],
      vehicles: [vehicle('v'), vehicle('w')],
      generators: [transitSet('homeward', { 'B>D': 0 })],
      travel: { layers: [{ dimensionId: 'distance', transitGeneratorId: 'homeward' }] },
    });
    const plan = await solve(evaluate(subject, 'a b'));
    expect(plan.response.routes.map(({ stops }) => stops.map(({ id }) => id))).toEqual([
      [0, 1, 2, 3],
      [4, 5],
    ]);
    expect([plan.objective, plan.faults]).toEqual([1130, []]);
  });
});

describe('a top deck that must not outweigh the lower', () => {
  const stacked = (tasks: string, { checkStandingState = false, tripConstraints = [] as number[] } = {}) => {
    const subject = model({
      jobs: [pair('1', 'D', 'A', { load: 6, dropoff: { tripConstraints } }), pair('2', 'D', 'B', { load: 3 })],
      ...compartments({ low: 8, top: 4 }, [groupLimit({ top: 1, low: -1 }, 0, { checkStandingState })]),
      travel: { compartmentSetId: 'set' },
    });
    const compartmentId = tasks.split(' ').map((id) => (id.endsWith('1') ? 'low' : 'top'));
    return solve(evaluate(subject, [sequence('v', tasks, { compartmentId })]));
  };

  it('forbids driving on with the lower deck emptied', async () => {
    expect((await stacked('p1 p2 d1 d2')).faults).toEqual(['d1 group-limit 3/0']);
  });

  it('allows loading the top first while the vehicle stands', async () => {
    const plan = await stacked('p2 p1 d2 d1');
    expect([plan.objective, plan.faults]).toEqual([160, []]);
  });

  it('forbids that too if the limit holds while standing', async () => {
    expect((await stacked('p2 p1 d2 d1', { checkStandingState: true })).faults).toEqual(['p2 group-limit 3/0']);
  });

  it('can clash with a delivery that must come first', async () => {
    expect((await stacked('p2 p1 d2 d1', { tripConstraints: [Trip.first] })).faults).toEqual(['d1 trip']);
  });
});

describe('three customers on a plane', () => {
  it('share two vehicles', async () => {
    const points = { D: [0, 0], P: [3, 4], Q: [-3, 4], R: [6, 8] };
    const subject = model({
      locations: Object.entries(points).map(([id, [x, y]]) => location(id, { point: { x, y } })),
      transitGenerators: [{ id: 'legs', planar: {} }],
      jobs: [single('P', 'P', { load: 6 }), single('Q', 'Q', { load: 6 }), single('R', 'R', { load: 4 })],
      vehicles: ['u', 'v', 'w'].map((id) => vehicle(id)),
      costs: { fixedCost: 0 },
    });
    const plan = await solve(optimise(subject));
    const routes = new Set(plan.sequences.map(({ taskId }) => new Set(taskId)));
    expect(routes).toEqual(new Set([new Set(['P', 'R']), new Set(['Q'])]));
    expect(plan.objective).toBe(30);
  });
});
