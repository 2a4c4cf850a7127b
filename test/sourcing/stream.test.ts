import { expect, test } from 'vitest';
import { singleSourcing } from '../../bench/models/sourcing.js';
import { Progress_StopReason as StopReason } from '../../src/gen/dray/routing/v1/options.js';
import { sourcing } from '../../src/models/sourcing/index.js';
import { contextWith } from '../support/solve.js';
import { hard, overTheWire, solve, stream, twoSources, updates } from './support.js';

/** Large enough to be decomposed, and not to be proven for a long time. */
const model = singleSourcing(600, 12, 2);

/** Stops the run once a message meets the condition. */
async function runUntil(options: object, isEnough: (update: any) => boolean) {
  const all: any[] = [];
  const context = contextWith({ shouldStop: () => all.some(isEnough) });
  await sourcing
    .solve(overTheWire({ model, options: { timeLimitSeconds: 600, ...options } }), context)
    .forEach((update) => void all.push(update));
  return all;
}

test('the gap closes, each customer has one source, and Stop keeps the best plan', async () => {
  const messages = (await runUntil({ minIntervalSeconds: 0 }, ({ response }) => response.optimalityGap < 0.005)).map(
    ({ response }) => response,
  );
  const final = messages.at(-1);
  expect(
    messages.every(
      (it, i) => i === 0 || (it.objective <= messages[i - 1].objective && it.lowerBound >= messages[i - 1].lowerBound),
    ),
  ).toBe(true);
  expect([final.progress.stopReason, final.optimalityGap]).toEqual([
    StopReason.STOPPED,
    (final.objective - final.lowerBound) / final.objective,
  ]);
  const served = final.assignments
    .filter(({ costModelId }: any) => costModelId)
    .map(({ destination }: any) => destination);
  expect([served.length, new Set(served).size]).toEqual([600, 600]);
  expect(final.history.map(({ objective }: any) => objective)).toEqual(messages.map(({ objective }) => objective));
}, 120_000);

test('a quiet stream gets heartbeats', async () => {
  const all = await runUntil({ minIntervalSeconds: 500, heartbeatSeconds: 0.05 }, ({ kind }) => kind === 'heartbeat');
  expect(all.slice(0, 2)).toMatchObject([
    { kind: 'plan' },
    { kind: 'heartbeat', response: { assignments: [], objective: expect.any(Number) } },
  ]);
});

test('each limit ends the run, and says so', async () => {
  const reasons = [];
  for (const options of [{ timeLimitSeconds: 1 }, { stallSeconds: 0.01 }, { maxIterations: 5 }])
    reasons.push((await solve({ model, options })).progress.stopReason);
  expect(reasons).toEqual([StopReason.TIME_LIMIT, StopReason.STALLED, StopReason.ITERATION_LIMIT]);
});

test('a limit on iterations gives the same plan every time, and a run goes on from its checkpoint', async () => {
  const request = { model, options: { maxIterations: 20, minIntervalSeconds: 0 } };
  const [first, second] = [await updates(request), await solve(request)];
  expect(second.assignments).toEqual(first.at(-1).response.assignments);
  const { plan, response } = first.at(-2);
  const resume = { plan: JSON.parse(JSON.stringify(plan)), sequence: 7, iterations: 20 };
  const resumed = await stream(request, { resume });
  expect(
    resumed.filter(
      (it) => it.objective > response.objective || it.lowerBound < response.lowerBound || it.progress.sequence <= 7,
    ),
  ).toEqual([]);
});

test('a run that is stopped before its first plan moves nothing, if its constraints allow that', async () => {
  const context = { shouldStop: () => true };
  const final = await solve({ model }, context);
  expect(final).toMatchObject({
    assignments: [],
    lowerBound: 0,
    optimalityGap: 1,
    warnings: expect.arrayContaining([expect.stringMatching(/^nothing flows/)]),
  });
  const forced = twoSources();
  forced.laneRates[0].flowConstraints = hard(1, 9);
  await expect(solve({ model: forced }, context)).rejects.toThrow(/before any plan kept the flow constraints/);
});
