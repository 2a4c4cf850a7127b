import { expect, test } from 'vitest';
import { toSearchOptions } from '../../src/models/options.js';

const shouldStop = () => false;
const run = (deadline: number): any => ({ startedAt: 1000, deadline, shouldStop });

test('with no options, nothing limits the search', () => {
  expect(toSearchOptions(undefined, run(Infinity))).toEqual({
    seed: 0,
    threads: 1,
    startedAt: 1000,
    deadline: Infinity,
    useAllTime: false,
    maxIterations: Infinity,
    stallSeconds: Infinity,
    minIntervalSeconds: 0.2,
    heartbeatSeconds: Infinity,
    shouldStop,
  });
});

test('explicit values pass through, zeros included', () => {
  const options = {
    seed: 7,
    threads: 2,
    maxIterations: 0,
    stallSeconds: 3,
    minIntervalSeconds: 0,
    heartbeatSeconds: 4,
  };
  expect(toSearchOptions(options, run(Infinity))).toMatchObject(options);
});

test.each([
  ['a time limit counts from the arrival', 10, Infinity, 11_000, true],
  ['a later deadline changes nothing', 10, 61_000, 11_000, true],
  ['an earlier deadline cuts it short, by a twentieth', 10, 5000, 4800, true],
  ['a deadline alone is only a cap', undefined, 5000, 4800, false],
  ['the margin is at least 50 ms', undefined, 1200, 1150, false],
  ['the margin is at most a second', undefined, 601_000, 600_000, false],
])('%s', (_, timeLimitSeconds, callDeadline, deadline, useAllTime) => {
  expect(toSearchOptions({ timeLimitSeconds }, run(callDeadline))).toMatchObject({ deadline, useAllTime });
});

test('a run in haste gets a second at most for its first plan, even once told to stop', () => {
  const context = { ...run(Infinity), haste: 'stopped', shouldStop: () => true };
  const search = toSearchOptions({ timeLimitSeconds: 60, threads: 4 }, context);
  expect(search).toMatchObject({ deadline: 2000, useAllTime: false, maxIterations: 0, threads: 1 });
  expect(search.shouldStop()).toBe(false);
});
