import { describe, expect, it } from 'vitest';
import {
  evaluate,
  location,
  locationAttribute,
  model,
  sequence,
  single,
  type Span,
  taskAttribute,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';

/** The three locations, with attributes on time for some of them. */
function sites(attributes: Record<string, object>) {
  return ['D', 'A', 'B'].map((id) =>
    location(id, { attributes: attributes[id] ? [locationAttribute('time', attributes[id])] : [] }),
  );
}

/** The vehicle reaches A at 10. */
function arriveAtTen(windows: Span[], fields = {}) {
  return solve(evaluate(model({ jobs: [single('a', 'A', { windows })], ...fields }), 'a'));
}

describe('one window', () => {
  it('bounds the start of the task, ends included', async () => {
    const plan = await solve(evaluate(model({ jobs: [single('a', 'A', { time: 50, windows: [[10, 10]] })] }), 'a'));
    expect([plan.span('a'), plan.faults]).toEqual([[10, 60], []]);
  });

  it('forbids waiting unless the dimension allows it', async () => {
    const plan = await arriveAtTen([[25, 30]], { time: { slackMax: undefined } });
    expect([plan.span('a'), plan.faults]).toEqual([[25, 25], ['a slack 15/0']]);
  });

  it.each([
    { slackMax: 14, faults: ['a slack 15/14'] },
    { slackMax: 15, faults: [] },
    { slackMax: 0, faults: ['a slack 15/0'] },
    { slackMax: -7, faults: ['a slack 15/12'] },
  ])('with a waiting limit of $slackMax overrides or inherits a limit of 12', async ({ slackMax, faults }) => {
    expect((await arriveAtTen([[25, 30, { slackMax }]], { time: { slackMax: 12 } })).faults).toEqual(faults);
  });

  it("adds its price to the cost class's, and charges in full beyond the limit", async () => {
    const costs = { time: { slackCostCoef: 1, tardyCostCoef: 3 } };
    const early = await arriveAtTen([[14, 30, { slackCostCoef: 0.5 }]], { costs });
    const late = await arriveAtTen([[0, 4, { tardyCostCoef: 2, tardyMax: 1 }]], { costs });
    expect([early.at('a').slackCost, early.objective]).toEqual([6, 126]);
    expect([late.at('a').tardyCost, late.objective, late.faults]).toEqual([30, 150, ['a tardy 6/1']]);
  });

  it('limits each wait, not their total', async () => {
    const jobs = [single('a', 'A', { windows: [[18, 99]] }), single('b', 'B', { windows: [[46, 99]] })];
    const plan = await solve(evaluate(model({ jobs, time: { slackMax: 8 } }), 'a b'));
    expect([plan.at('a').slackValue, plan.at('b').slackValue, plan.faults]).toEqual([8, 8, []]);
  });

  it('forgives a rounding error, but not a thousandth', async () => {
    const legs = { 'D-A': 0.1, 'A-B': 0.2, 'D-B': 0.3 };
    const closingAt = (end: number) => [single('a', 'A'), single('b', 'B', { windows: [[0, end]] })];
    const [close, past] = [0.29999995, 0.299].map((end) => evaluate(model({ legs, jobs: closingAt(end) }), 'a b'));
    expect((await solve(close)).faults).toEqual([]);
    expect((await solve(past)).reasons).toMatchObject([{ taskId: 'b', key: 'tardy' }]);
  });

  it('works on distance too, where waiting adds distance', async () => {
    const a = single('a', 'A', { attributes: [taskAttribute('distance', { windows: [[14, 20]] })] });
    const plan = await solve(evaluate(model({ jobs: [a], distance: { slackMax: 5 } }), 'a'));
    expect([plan.span('a', 'distance'), plan.span('a'), plan.objective]).toEqual([[14, 14], [10, 10], 120]);
  });
});

describe('several windows', () => {
  it('are late for the last to close and wait for the next to open, whatever their order', async () => {
    const windows: Span[] = [
      [50, 60],
      [0, 2],
      [13, 14],
      [5, 6],
    ];
    expect((await arriveAtTen(windows)).at('a')).toMatchObject({ slackValue: 3, tardyValue: 0 });
    expect((await arriveAtTen(windows, { time: { tardyMax: 9 } })).at('a')).toMatchObject({
      slackValue: 0,
      tardyValue: 4,
    });
  });

  it('take the smaller excess when neither option is allowed', async () => {
    const time = { slackMax: 0 };
    expect(
      (
        await arriveAtTen(
          [
            [0, 6],
            [13, 20],
          ],
          { time },
        )
      ).faults,
    ).toEqual(['a slack 3/0']);
    expect(
      (
        await arriveAtTen(
          [
            [0, 8],
            [13, 20],
          ],
          { time },
        )
      ).faults,
    ).toEqual(['a tardy 2/0']);
  });

  it('wait where that is cheaper than being late', async () => {
    const fields = { time: { tardyMax: 9 }, costs: { time: { slackCostCoef: 1, tardyCostCoef: 1 } } };
    expect(
      (
        await arriveAtTen(
          [
            [0, 6],
            [13, 20],
          ],
          fields,
        )
      ).at('a'),
    ).toMatchObject({ slackCost: 3, tardyCost: 0 });
  });

  it('use the first listed of two that open together', async () => {
    const plan = await arriveAtTen([
      [20, 30, { slackCostCoef: 2 }],
      [20, 40, { slackCostCoef: 1 }],
    ]);
    expect(plan.at('a').slackCost).toBe(20);
  });
});

describe('a location', () => {
  it('takes its time once for each visit, however many tasks are done', async () => {
    const jobs = [single('a1', 'A'), single('a2', 'A'), single('b', 'B'), single('a3', 'A')];
    const subject = model({ jobs, locations: sites({ A: { quantity: 4 } }), travel: { time: { locationCoef: 1.5 } } });
    const plan = await solve(evaluate(subject, 'a1 a2 b a3'));
    expect(['a1', 'a2', 'a3'].map((id) => plan.span(id))).toEqual([
      [10, 16],
      [16, 16],
      [56, 62],
    ]);
  });

  it('binds neither a task where the vehicle starts nor the end of the shift', async () => {
    const locations = sites({ D: { quantity: 7, arrival: [[500, 600]] } });
    const plan = await solve(evaluate(model({ jobs: [single('d', 'D'), single('a', 'A')], locations }), 'd a'));
    expect([plan.span('d'), plan.shift(), plan.faults]).toEqual([[0, 0], [0, 20], []]);
  });

  it('holds the vehicle for its departure window after the last task there', async () => {
    const jobs = [single('a1', 'A', { time: 1 }), single('a2', 'A', { time: 1 })];
    const plan = await solve(evaluate(model({ jobs, locations: sites({ A: { departure: [[30, 40]] } }) }), 'a1 a2'));
    expect(plan.span('a1')).toEqual([10, 11]);
    expect(plan.at('a2')).toMatchObject({ startValue: 11, endValue: 30, slackValue: 18 });
  });

  it('holds the vehicle at the start of its shift too', async () => {
    const locations = sites({ D: { departure: [[6, 9]] } });
    const plan = await solve(evaluate(model({ jobs: [single('a', 'A')], locations }), 'a'));
    expect(plan.at('Shift-start:v')).toMatchObject({ startValue: 0, endValue: 6, slackValue: 6 });
  });

  it('totals the lateness of all three checks at a stop', async () => {
    const locations = sites({ A: { quantity: 2, arrival: [[0, 9]], departure: [[0, 11]] } });
    const jobs = [single('a', 'A', { time: 3, windows: [[0, 10]] })];
    const plan = await solve(evaluate(model({ jobs, locations, time: { tardyMax: 3 } }), 'a'));
    expect([plan.at('a').tardyValue, plan.faults]).toEqual([1 + 2 + 4, ['a tardy 4/3']]);
  });
});

describe('a shift', () => {
  const jobs = [single('a', 'A', { time: 5 })];

  it('does its own work at each end, and meets the end window before it', async () => {
    const [startAttributes, endAttributes] = [3, 4].map((quantity) => [taskAttribute('time', { quantity })]);
    const vehicles = [vehicle('v', { startAttributes, endAttributes, endWindows: [[0, 30]] })];
    const subject = model({ jobs, vehicles, travel: { time: { taskCoef: 2 } }, costs: { time: { taskCostCoef: 1 } } });
    const plan = await solve(evaluate(subject, 'a'));
    expect([plan.span('Shift-start:v'), plan.span('Shift-end:v')]).toEqual([
      [0, 6],
      [36, 44],
    ]);
    expect([plan.objective, plan.faults]).toEqual([120 + 6 + 10 + 8, ['Shift-end:v tardy 6/0']]);
  });

  it('without an end stops at the last task, which it never leaves', async () => {
    const locations = sites({ A: { departure: [[90, 99]] } });
    const plan = await solve(evaluate(model({ jobs, locations, vehicles: [vehicle('v', { end: null })] }), 'a'));
    expect([plan.stop('Shift-end:v').locationId, plan.shift(), plan.objective]).toEqual(['A', [0, 15], 110]);
  });

  it('reports too long a day on its end', async () => {
    const vehicles = [vehicle('v', { startWindows: [[100, 100]], maxDuration: 24 })];
    expect((await solve(evaluate(model({ jobs, vehicles }), 'a'))).faults).toEqual(['Shift-end:v duration 25/24']);
  });

  it('starts distance at the lowest of its windows', async () => {
    const startAttributes = [
      taskAttribute('distance', {
        windows: [
          [70, 80],
          [50, 60],
        ],
      }),
    ];
    const plan = await solve(evaluate(model({ jobs, vehicles: [vehicle('v', { startAttributes })] }), 'a'));
    expect([plan.span('a', 'distance'), plan.objective]).toEqual([[60, 60], 120]);
  });

  it('that is unused stands at its earliest start, costs nothing and breaks nothing', async () => {
    const idle = vehicle('w', {
      end: 'B',
      startWindows: [
        [40, 50],
        [7, 9],
      ],
      endWindows: [[0, 8]],
    });
    const plan = await solve(evaluate(model({ jobs, vehicles: [idle, vehicle('v')] }), [sequence('v', 'a')]));
    expect(plan.response.routes[0]).toMatchObject({ vehicleId: 'w', fixedCost: [0], interStops: [{ toStopId: 1 }] });
    expect([plan.shift('w'), plan.objective, plan.faults]).toEqual([[7, 7], 120, []]);
  });
});

describe('the start time', () => {
  const leaving = (startWindows: Span[], windows: Span[], { maxDuration, ...fields }: any = {}) =>
    arriveAtTen(windows, { vehicles: [vehicle('v', { startWindows, maxDuration })], ...fields });
  const costs = { time: { slackCostCoef: 1, tardyCostCoef: 0.5 } };

  it('is free to be as late as needed without a start window', async () => {
    expect((await leaving([], [[500, 600]], { costs })).shift()).toEqual([490, 510]);
  });

  it('is put off just enough to fit the longest day', async () => {
    const plan = await leaving([[0, 200]], [[100, 150]], { maxDuration: 45 });
    expect([plan.shift(), plan.at('a').slackValue, plan.faults]).toEqual([[65, 110], 25, []]);
  });

  it('never falls between two start windows', async () => {
    const plan = await leaving(
      [
        [0, 20],
        [70, 90],
      ],
      [[50, 75]],
      { costs },
    );
    expect([plan.shift(), plan.at('a').slackValue]).toEqual([[20, 60], 20]);
  });

  it('accepts cheap lateness to save dearer waiting', async () => {
    const jobs = [
      single('a', 'A', { windows: [[0, 10, { tardyMax: 30 }]] }),
      single('b', 'B', { windows: [[80, 90]] }),
    ];
    const vehicles = [vehicle('v', { startWindows: [[0, 100]] })];
    const plan = await solve(evaluate(model({ jobs, vehicles, costs }), 'a b'));
    expect([plan.shift()[0], plan.at('a').tardyCost, plan.at('b').slackCost]).toEqual([30, 15, 20]);
  });

  it('aims for a later window where the first cannot be met', async () => {
    const plan = await leaving(
      [[0, 100]],
      [
        [0, 5],
        [60, 70],
      ],
      { time: { slackMax: 4 } },
    );
    expect([plan.shift(), plan.faults]).toEqual([[46, 70], []]);
  });

  it('makes an unavoidable breach as small as it can', async () => {
    const plan = await leaving([[0, 30]], [[60, 70]], { time: { slackMax: 4 } });
    expect([plan.shift()[0], plan.faults]).toEqual([30, ['a slack 20/4']]);
  });
});
