import { describe, expect, it } from 'vitest';
import { evaluate, model, optimise, single, transitRule, vehicle } from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import type { Outcome } from '../support/outcome.js';

const ON_LEGS = { useStandingState: false, useTransitState: true };

function withRules(transitRules: any[], fields = {}) {
  const travel = { transitRuleIds: transitRules.map(({ id }) => id) };
  return model({ jobs: [single('a', 'A', { time: 5 }), single('b', 'B')], transitRules, travel, ...fields });
}

/** As in `rest_0 15-45 @1>2`, with the ids of the stops on either side. */
function breaksOf({ breaks }: Outcome): string[] {
  return breaks.map(
    (each) => `${each.ruleId} ${each.startValue}-${each.endValue} @${each.fromStopId}>${each.toStopId}`,
  );
}

describe('a break at a stop', () => {
  it('waits for the task to end, and is priced as work', async () => {
    const costs = { time: { taskCostCoef: 2, transitCostCoef: 0.5 } };
    const plan = await solve(evaluate(withRules([transitRule('rest', [[12, 8]])], { costs }), 'a b'));
    expect([breaksOf(plan), plan.breaks[0].cost, plan.at('a').cost]).toEqual([['rest_0 15-23 @1>1'], 16, 10]);
    expect(plan.objective).toBe(160 + 30 + 10 + 16);
  });

  it('can bring the next one due, and each is named by its place in the rule', async () => {
    const plan = await solve(
      evaluate(
        withRules([
          transitRule('rest', [
            [20, 1],
            [15, 5],
          ]),
        ]),
        'a b',
      ),
    );
    expect(breaksOf(plan)).toEqual(['rest_1 15-20 @1>1', 'rest_0 20-21 @1>1']);
  });

  it('may open the shift, but one due before the shift is never taken', async () => {
    const vehicles = [vehicle('v', { startWindows: [[50, 50]] })];
    const plan = await solve(
      evaluate(
        withRules(
          [
            transitRule('rest', [
              [49, 9],
              [50, 4],
            ]),
          ],
          { vehicles },
        ),
        'a b',
      ),
    );
    expect(breaksOf(plan)).toEqual(['rest_1 50-54 @0>0']);
  });

  it('is dropped if it falls due on the way home', async () => {
    const plan = await solve(evaluate(withRules([transitRule('rest', [[36, 30]])]), 'a b'));
    expect([plan.breaks, plan.shift()]).toEqual([[], [0, 65]]);
  });
});

describe('a break on a leg', () => {
  it('is priced as driving, apart from the leg', async () => {
    const costs = { time: { taskCostCoef: 2, transitCostCoef: 0.5 } };
    const plan = await solve(evaluate(withRules([transitRule('rest', [[20, 8]], ON_LEGS)], { costs }), 'a b'));
    expect([breaksOf(plan), plan.breaks[0].cost, plan.legTo('b').cost]).toEqual([['rest_0 20-28 @1>2'], 4, 10]);
  });

  it('that falls due just on arrival starts with the next leg', async () => {
    const plan = await solve(evaluate(withRules([transitRule('rest', [[10, 8]], ON_LEGS)]), 'a b'));
    expect(breaksOf(plan)).toEqual(['rest_0 15-23 @1>2']);
  });

  it('needs a leg of some length', async () => {
    const jobs = [single('a', 'A', { time: 5 }), single('b', 'A')];
    const plan = await solve(evaluate(withRules([transitRule('rest', [[11, 8]], ON_LEGS)], { jobs }), 'a b'));
    expect(breaksOf(plan)).toEqual(['rest_0 15-23 @2>3']);
  });

  it('follows another on the same leg, those of equal value in the order of their rules', async () => {
    const rules = [
      transitRule(
        'tea',
        [
          [2, 3],
          [11, 1],
        ],
        ON_LEGS,
      ),
      transitRule('call', [[2, 4]], ON_LEGS),
    ];
    const plan = await solve(evaluate(withRules(rules), 'a b'));
    expect(breaksOf(plan)).toEqual(['tea_0 2-5 @0>1', 'call_0 5-9 @0>1', 'tea_1 11-12 @0>1']);
    expect(plan.span('a')).toEqual([18, 23]);
  });

  it('can be on distance, and leaves time alone', async () => {
    const fuel = transitRule('fuel', [[25, 6]], { ...ON_LEGS, dimensionId: 'distance' });
    const plan = await solve(evaluate(withRules([fuel]), 'a b'));
    expect([breaksOf(plan), plan.shift(), plan.objective]).toEqual([['fuel_0 25-31 @1>2'], [0, 65], 166]);
  });
});

describe('a break during a wait', () => {
  const waitingUntil = (opens: number, fields = {}) => {
    const jobs = [single('a', 'A', { time: 5, windows: [[opens, 99]] })];
    return solve(evaluate(withRules([transitRule('rest', [[20, 30]])], { jobs, ...fields }), 'a'));
  };

  it('delays nothing and is not slack', async () => {
    const plan = await waitingUntil(50, { time: { slackMax: 10 } });
    expect([breaksOf(plan), plan.span('a'), plan.at('a').slackValue]).toEqual([['rest_0 20-50 @1>1'], [50, 55], 10]);
    expect(plan.faults).toEqual([]);
  });

  it('comes after the task if it does not wholly fit', async () => {
    const plan = await waitingUntil(49);
    expect([breaksOf(plan), plan.at('a').slackValue]).toEqual([['rest_0 54-84 @1>1'], 39]);
  });
});

describe('rules', () => {
  it("of a vehicle replace its class's", async () => {
    const subject = withRules([transitRule('rest', [[0, 9]]), transitRule('own', [[0, 2]])], {
      travel: { transitRuleIds: ['rest'] },
      vehicles: [vehicle('v', { transitRuleIds: ['own'] })],
    });
    expect(breaksOf(await solve(evaluate(subject, 'a b')))).toEqual(['own_0 0-2 @0>0']);
  });

  it('with both states off never fire, and get a warning', async () => {
    const plan = await solve(evaluate(withRules([transitRule('rest', [[0, 9]], { useStandingState: false })]), 'a b'));
    expect(plan.breaks).toEqual([]);
    expect(plan.response.warnings).toEqual([expect.stringContaining('rest')]);
  });

  it('are not dodged by leaving later, although a break costs money', async () => {
    const fields = { vehicles: [vehicle('v', { startWindows: [[0, 100]] })], costs: { time: { taskCostCoef: 1 } } };
    const plan = await solve(evaluate(withRules([transitRule('rest', [[12, 8]])], fields), 'a b'));
    expect([plan.shift(), plan.objective]).toEqual([[0, 73], 173]);
  });

  it('count towards the start that saves waiting', async () => {
    const subject = withRules([transitRule('rest', [[70, 8]], ON_LEGS)], {
      jobs: [single('b', 'B', { windows: [[90, 99]] })],
      vehicles: [vehicle('v', { startWindows: [[0, 100]] })],
      costs: { time: { slackCostCoef: 1 } },
    });
    const plan = await solve(evaluate(subject, 'b'));
    expect([plan.shift(), plan.objective]).toEqual([[90 - 30 - 8, 120], 160]);
  });

  it('change the order that Optimise chooses', async () => {
    // Serving a first would put the break before b, whose window would then have closed.
    const jobs = [single('a', 'A'), single('b', 'B', { windows: [[0, 30]] })];
    const legs = { 'D-A': 10, 'A-B': 20, 'D>B': 30, 'B>D': 20 };
    expect((await solve(optimise(withRules([], { jobs, legs })))).tours).toEqual({ v: 'a b' });
    expect((await solve(optimise(withRules([transitRule('rest', [[5, 9]])], { jobs, legs })))).tours).toEqual({
      v: 'b a',
    });
  });
});
