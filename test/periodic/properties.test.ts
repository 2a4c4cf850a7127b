import { describe, expect, test } from 'vitest';
import { tasksOf } from '../support/oracle/reader.js';
import { seeds } from '../support/seeds.js';
import { isPattern, judgeDeliveries, judgeTerritories } from './oracle.js';
import { randomDeliveries, randomTerritories } from './random-models.js';
import { evaluate, solve, stream } from './support.js';

const near = (value: number) => expect.closeTo(value, -Math.log10(2e-3 + 1e-5 * value));
const sequencesOf = (point: any) => point.taskSequence ?? point.visitSequence;

describe.each([
  ['deliveries', randomDeliveries, judgeDeliveries],
  ['territories', randomTerritories, judgeTerritories],
])('random %s', (_, draw, judge) => {
  /** Holds every point to the oracle, and the points to each other. */
  function expectSound(model: any, { frontier }: any) {
    const verdicts = frontier.map((point: any) => judge(model, sequencesOf(point)));
    expect(verdicts.flatMap(({ faults }: any) => faults)).toEqual([]);
    expect(frontier.map(({ objectives }: any) => objectives)).toEqual(
      verdicts.map(({ cost, balance }: any) => [near(cost), near(balance)]),
    );
    expect(frontier.length).toBeLessThanOrEqual(20);
    frontier.slice(1).forEach(({ objectives: [cost, balance] }: any, before: number) => {
      expect(cost).toBeGreaterThan(frontier[before].objectives[0]);
      expect(balance).toBeLessThan(frontier[before].objectives[1]);
      expect(verdicts[before + 1].penalty).toBeLessThanOrEqual(verdicts[0].penalty);
    });
  }

  test.each(seeds(60))('have sound frontiers, whose points evaluate to exactly their costs (seed %i)', async (seed) => {
    const model = draw(seed, 4 + (seed % 5) * 4);
    const messages = await stream({ model, options: { seed, maxIterations: 1200, minIntervalSeconds: 0 } });
    for (const message of [messages[0], messages.at(-1)]) expectSound(model, message);
    const objectives = messages.map(({ progress }) => progress.objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
    for (const point of messages.at(-1).frontier) {
      const { objectives: evaluated, instance } = await evaluate(model, sequencesOf(point));
      expect(evaluated).toEqual(point.objectives);
      // Only absent jobs are reported.
      expect(
        instance.infeasibilities.flatMap((it: any) => it.infeasibilityInfo).filter(({ value }: any) => value !== 0),
      ).toEqual([]);
    }
  });

  test.each(seeds(20))(
    'are never made dearer by ReOptimise, and are mended if days are lost (seed %i)',
    async (seed) => {
      const model = draw(seed, 12);
      const first = await solve({ model, options: { seed, maxIterations: 500 } });
      const routes = sequencesOf(first.frontier[0]);
      const again = (given: any[]) =>
        solve({ model, routes: given, solveType: 'ReOptimise', options: { maxIterations: 50 } });
      const given = (await evaluate(model, routes)).progress.objective;
      expect((await again(routes)).progress.objective).toBeLessThanOrEqual(given);
      expectSound(model, await again(routes.slice(1)));
    },
  );

  test('give the same frontier for the same seed, on two threads too', async () => {
    const model = draw(3, 20);
    const [once, twice] = [
      await solve({ model, options: { threads: 2 } }),
      await solve({ model, options: { threads: 2 } }),
    ];
    expectSound(model, once);
    expect(twice.frontier).toEqual(once.frontier);
  });
});

function* orders<T>(items: T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const [at, first] of items.entries()) for (const rest of orders(items.toSpliced(at, 1))) yield [first, ...rest];
}

test.each(seeds(25))('both ends of the frontier of a tiny model of territories are found (seed %i)', async (seed) => {
  const model = randomTerritories(seed, 3, 3);
  const { weekLength, periodLength } = model.configuration;
  const days = Array.from({ length: periodLength }, (_, day) => day);
  const daySets = Array.from({ length: 2 ** periodLength }, (_, bits) => days.filter((day) => (bits >> day) & 1));
  let plans: { id: string; territoryId: string; days: number[] }[][] = [[]];
  for (const { id, profile } of model.visits) {
    const patterns = daySets.filter((it) => isPattern(profile, it, weekLength, periodLength));
    const choices = model.territories.flatMap((it: any) =>
      patterns.map((own) => ({ id, territoryId: it.id, days: own })),
    );
    plans = plans.flatMap((plan) => [plan, ...choices.map((choice: any) => [...plan, choice])]);
  }
  // On a line, the cheapest order of a day is from one end to the other.
  const longitudeOf = (id: string) => model.visits.find((it: any) => it.id === id).location.longitude;
  const verdicts = plans
    .map((plan) =>
      days.flatMap((dayIndex) =>
        model.territories.map(({ id: territoryId }: any) => {
          const own = plan.filter((it) => it.territoryId === territoryId && it.days.includes(dayIndex));
          return {
            territoryId,
            dayIndex,
            visitId: own.map(({ id }) => id).sort((a, b) => longitudeOf(a) - longitudeOf(b)),
          };
        }),
      ),
    )
    .map((sequences) => judgeTerritories(model, sequences))
    .filter(({ faults }) => faults.length === 0);
  const fewest = Math.min(...verdicts.map(({ penalty }) => penalty));
  const best = verdicts.filter(({ penalty }) => penalty === fewest);
  const found = (await solve({ model, options: { seed, maxIterations: 20_000 } })).frontier.map(
    ({ objectives }: any) => objectives,
  );
  const ends = [Math.min(...best.map(({ cost }) => cost)), Math.min(...best.map(({ balance }) => balance))];
  expect(found[0][0]).toEqual(near(ends[0]));
  expect(found.at(-1)[1]).toBeLessThanOrEqual(ends[1] + 1e-3);
});

test.each(seeds(25))('the cheapest plan of a tiny model of deliveries is found (seed %i)', async (seed) => {
  const model = randomDeliveries(seed, 2, 3, 1);
  const { weekLength, periodLength } = model.dimensions;
  const days = Array.from({ length: periodLength }, (_, day) => day);
  const daySets = Array.from({ length: 2 ** periodLength }, (_, bits) => days.filter((day) => (bits >> day) & 1));
  const [first, second] = model.jobs.map(({ profile }: any) => [
    [],
    ...daySets.filter((it) => isPattern(profile, it, weekLength, periodLength)),
  ]);
  const vehicleId = model.vehicles[0].id;
  const bare = { ...model, jobs: model.jobs.map((job: any) => ({ ...job, penalty: 0 })) };
  const dayCost = (dayIndex: number, jobs: any[]) => {
    if (jobs.length === 0) return 0;
    const verdicts = [...orders(jobs.flatMap(tasksOf).map(({ taskId }) => taskId))].map((taskId) =>
      judgeDeliveries(bare, [{ vehicleId, dayIndex, taskId }]),
    );
    return Math.min(...verdicts.filter(({ faults }) => faults.every((it) => it === 'pattern')).map(({ cost }) => cost));
  };
  const costs = first.flatMap((a: number[]) =>
    second.map((b: number[]) => {
      const penalties = [a, b].reduce((sum, own, job) => sum + (own.length === 0 ? model.jobs[job].penalty : 0), 0);
      return days.reduce(
        (sum, day) =>
          sum +
          dayCost(
            day,
            model.jobs.filter((_: any, job: number) => [a, b][job].includes(day)),
          ),
        penalties,
      );
    }),
  );
  expect((await solve({ model, options: { seed } })).progress.objective).toEqual(near(Math.min(...costs)));
});
