import { expect, test } from 'vitest';
import {
  declareOptions,
  describeOptions,
  formatDuration,
  fromFlags,
  fromJson,
  fromPairs,
  fromVariables,
  resolveOptions,
  splitFlags,
} from '../../src/base/settings/index.js';

const OPTIONS = declareOptions({
  solve: {
    duration: { type: 'duration', default: '5s', most: '2h', aliases: ['limits.duration'], help: 'how long' },
    parallel_runs: { type: 'integer', default: -1, least: -1, most: 64, help: 'how many' },
  },
  'solve.quietly': { type: 'boolean', help: 'say nothing' },
  'check.verbosity': { type: 'string', default: 'off', choices: ['off', 'low', 'high'], help: 'how much' },
  fleet: { type: { type: 'string', help: 'the kind' }, speed: { type: 'number', default: 1.5, help: 'm/s' } },
  skip: { type: 'list', help: 'names' },
});

const flags = (line) => fromFlags(line.split(' '));
const values = (...sources) => resolveOptions(OPTIONS, ...sources).values;

function faults(...sources) {
  try {
    return values(...sources);
  } catch (error) {
    return error.message.split('\n');
  }
}

test('the defaults are nested JSON, with durations in nanoseconds', () => {
  expect(values()).toStrictEqual({
    solve: { duration: 5_000_000_000, parallel_runs: -1, quietly: false },
    check: { verbosity: 'off' },
    fleet: { speed: 1.5 },
    skip: [],
  });
});

test('a later source wins, and what was given is told from the defaults', () => {
  const resolved = resolveOptions(
    OPTIONS,
    fromJson({ solve: { duration: 7, parallel_runs: 1 }, 'fleet.speed': 1.5, skip: ['a,b'], check: null }),
    fromVariables({ SOLVE_DURATION: '1s', SOLVE_PARALLELRUNS: '2', FLEET_TYPE: 'van', CHECK_VERBOSITY: '' }),
    flags('-solve.duration 2s --fleet.type=bike'),
    fromPairs(new URLSearchParams('limits.duration=3s&solve.quietly')),
  );
  expect(resolved.given).toStrictEqual({
    solve: { duration: 3e9, parallel_runs: 2, quietly: true },
    fleet: { speed: 1.5, type: 'bike' },
    skip: ['a,b'],
  });
  expect(['fleet.speed', 'check.verbosity'].map((name) => resolved.isGiven(name))).toEqual([true, false]);
  expect(values(fromJson(resolved.values))).toEqual(resolved.values);
});

test.each([
  ['-solve.parallel_runs 3', { parallel_runs: 3 }],
  ['--solve.parallelruns=3', { parallel_runs: 3 }],
  ['-solve.parallelruns 3 -solve.parallelruns -1', { parallel_runs: -1 }],
  ['-solve.quietly -limits.duration 1m30s', { quietly: true, duration: 90e9 }],
  ['-solve.quietly false', { quietly: false }],
  ['--solve.quietly=false', { quietly: false }],
  ['-solve.duration 500000000', { duration: 0.5e9 }],
  ['-solve.duration 1.5h2ms3µs4ns', { duration: 5_400_002_003_004 }],
])('the flags %s', (line, solve) => {
  expect(resolveOptions(OPTIONS, flags(line)).given).toEqual({ solve });
});

test('a list grows within one source, and is replaced by the next', () => {
  expect(values(fromVariables({ SKIP: 'x' }), flags('-skip a,b -skip c')).skip).toEqual(['a', 'b', 'c']);
});

test('every fault is reported at once, by the name that was used', () => {
  expect(
    faults(
      fromJson({ slove: { duration: 1 }, check: 'low', skip: [1] }),
      fromVariables({ SOLVE_PARALLEL_RUNS: '65', FLEET_SPEED: '1,5' }),
      flags('-solve.duraton 5s -solve.duration 1.5 -limits.duration 3h -fleet.type -solve.quietly stray'),
      fromPairs([['check.verbosity', 'hihg']]),
    ),
  ).toEqual([
    'options.slove: is not an option; did you mean "solve.duration"?',
    'options.check: must be an object of options',
    'options.skip: must be a list of strings; got [1]',
    'SOLVE_PARALLEL_RUNS: must be from -1 to 64; got "65"',
    'FLEET_SPEED: must be a number; got "1,5"',
    '-solve.duraton: is not an option; did you mean "solve.duration"?',
    '-solve.duration: must be a duration such as 500ms or 1m30s, or a whole number of nanoseconds; got "1.5"',
    '-limits.duration: must be at most 2h; got "3h"',
    '-fleet.type: needs a value',
    'stray: is neither a flag nor the value of one',
    'check.verbosity: is not one of the choices; did you mean "high"?; got "hihg"',
  ]);
});

test('declared flags are parted from those of another parser', () => {
  expect(splitFlags(OPTIONS, '-solve.quietly in.json --out x -solve.parallelruns -1 -- -skip'.split(' '))).toEqual({
    own: ['-solve.quietly', '-solve.parallelruns', '-1'],
    rest: ['in.json', '--out', 'x', '--', '-skip'],
  });
});

test('the help gives the type, the help, the variable and the default', () => {
  expect(describeOptions(OPTIONS)).toContain(
    '  --solve.duration, --limits.duration <duration>\n      how long\n      (at most 2h; variable SOLVE_DURATION; default 5s)\n',
  );
  expect([0, 1500, 5e8, 90e9, 3600.5e9].map(formatDuration)).toEqual(['0s', '1.5us', '500ms', '1m30s', '1h0.5s']);
});

test.each([
  [{ a_b: { type: 'string' }, ab: { type: 'string' } }, 'is declared twice'],
  [{ a: { type: 'string' }, 'a.b': { type: 'string' } }, 'is also a group'],
  [{ a: { type: 'integer', default: 0, least: 1 } }, 'has a default that must be at least 1'],
  [{ a: { type: 'int' } }, 'unknown type'],
  [{ a: 5 }, 'must be { type'],
])('a declaration that contradicts itself is refused: %j', (declaration, message) => {
  expect(() => declareOptions(declaration)).toThrow(message);
});
