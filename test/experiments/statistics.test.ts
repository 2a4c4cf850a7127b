import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseMetric } from '../../src/experiments/metrics.js';
import { comparePairs, matchTrials } from '../../src/experiments/pairs.js';
import { signedRanks } from '../../src/experiments/statistics/signed-ranks.js';
import { summarise } from '../../src/experiments/statistics/summary.js';
import { toPlainJson } from '../../src/schema/plain-json.js';

type Value = number | undefined;

/** Each side has a value for each input, or a list of its repeats. Undefined is a run with no value. */
function compare(condition: string, baseline: (Value | Value[])[], candidate: (Value | Value[])[]) {
  const trials = Object.entries({ baseline, candidate }).flatMap(([instanceId, inputs]) =>
    inputs.flatMap((repeats, at) =>
      [repeats].flat().map((value): any => ({ instanceId, inputId: `${at}`, indicators: { 'result.value': value } })),
    ),
  );
  const matches = matchTrials(
    trials,
    (it) => it.instanceId === 'baseline',
    (it) => it.instanceId === 'candidate',
  );
  return comparePairs(matches, 'result.value', parseMetric(`result.value: ${condition}`, ''));
}

const near = (value: number) => expect.closeTo(value, 6);

describe('a summary', () => {
  test('of 50, 40 and 60', () => {
    const { percentiles, ...figures } = summarise([50, 40, 60]);
    expect(figures).toEqual({ count: 3, min: 40, max: 60, mean: 50, std: 10, shiftedGeometricMean: near(49.43922) });
    expect(Object.keys(percentiles).join(' ')).toBe('p01 p05 p10 p25 p50 p75 p90 p95 p99');
    expect(Object.values(percentiles)).toEqual([40.2, 41, 42, 45, 50, 55, 58, 59, 59.8].map(near));
  });

  test('spells what is not finite', () => {
    const json = (values: number[]) => toPlainJson('dray.experiments.v1.Summary', summarise(values));
    expect(json([7])).toMatchObject({ mean: 7, std: 'nan', shifted_geometric_mean: near(7) });
    expect(json([-10, 5])).toMatchObject({ mean: -2.5, shifted_geometric_mean: 'nan' });
    expect(json([1, 2, Infinity])).toMatchObject({
      min: 1,
      max: '+inf',
      mean: '+inf',
      percentiles: { p50: 2, p75: '+inf' },
    });
    expect(json([-Infinity, 0])).toMatchObject({ min: '-inf', percentiles: { p50: '-inf' } });
    expect(json([3, NaN, 1])).toMatchObject({ count: 3, min: 'nan', max: 'nan', percentiles: { p50: 'nan' } });
  });
});

describe('a comparison', () => {
  const BASELINE = Array.from({ length: 8 }, () => 100);
  const CANDIDATE = [98, 95, 100, 102, 93, 95, 99, 90];

  test('of eight inputs with a zero and ties', () => {
    expect(signedRanks(CANDIDATE.map((value) => value - 100))).toMatchObject({
      count: 7,
      rankSum: 2.5,
      variance: 34.75,
    });
    const common = { difference: -3.5, percentDifference: -3.5, pValue: near(0.062039) };
    expect(compare('lt', BASELINE, CANDIDATE)).toMatchObject({
      ...common,
      passed: true,
      oneSidedPValue: near(0.03102),
    });
    expect(compare('gt', BASELINE, CANDIDATE)).toMatchObject({
      ...common,
      passed: false,
      oneSidedPValue: near(0.979107),
    });
    expect(compare('ne', BASELINE, CANDIDATE)).toMatchObject({ ...common, passed: true, oneSidedPValue: undefined });
  });

  test('of the differences 1 to 5', () => {
    expect(signedRanks([1, 2, 3, 4, 5])!.twoSided).toEqual(near(0.059058));
  });

  test.each([
    [100 + 1e-8, 'eq le ge'],
    [100 + 1e-6, 'ne gt ge'],
    [99, 'ne lt le'],
  ])('of %d with 100 passes %s', (value, passing) => {
    const passed = ['eq', 'ne', 'lt', 'gt', 'le', 'ge'].filter((operator) => compare(operator, [100], [value]).passed);
    expect(passed.join(' ')).toBe(passing);
  });

  test('takes any statistic, and a tolerance', () => {
    expect(
      ['le', 'le max', 'le max 2%', 'le max 1.9%', 'le p50', 'gt std'].map(
        (it) => compare(it, BASELINE, CANDIDATE).passed,
      ),
    ).toEqual([true, false, true, false, true, true]);
    expect(compare('ne std', [1], [2]).passed).toBe(false);
  });

  test('averages repeats, and drops an input where any value is missing or not finite', () => {
    const found = compare('le', [[10, 20], 5, 5, [5, undefined], 5], [[11, 12, 13], undefined, Infinity, 1]);
    expect(found).toMatchObject({
      pairs: [{ inputId: '0', baseline: 15, candidate: 12 }],
      droppedPairs: 4,
      passed: true,
    });
  });

  test('fails with no pairs, has no p-value if none differs, and no percentage of zero', () => {
    expect(compare('ne', [undefined], [1])).toMatchObject({ passed: false, pairs: [] });
    expect(compare('le', [[0.1, 0.1, 0.1]], [0.1])).toMatchObject({
      passed: true,
      pValue: undefined,
      oneSidedPValue: undefined,
    });
    expect(compare('le', [-1, 1], [0, 2])).toMatchObject({ difference: 1, percentDifference: undefined });
    expect(compare('le', [-50], [-40]).percentDifference).toBe(20);
  });
});

const PYTHON = process.env.DRAY_TEST_SCIPY ?? 'python3';
const lacksScipy = process.env.DRAY_TEST_TOOLS !== 'required' && spawnSync(PYTHON, ['-c', 'import scipy']).status !== 0;

test.skipIf(lacksScipy)("the summaries and p-values are NumPy's and SciPy's, on samples with ties and zeros", () => {
  const sample = fc
    .tuple(
      fc.constantFrom(1, 0.25, 0.1, 1234.567),
      fc.integer({ min: -4, max: 4 }),
      fc.constantFrom(0, 2, 30),
      fc.constantFrom(3, 12, 400),
    )
    .chain(([unit, drift, spread, maxLength]) =>
      fc
        .array(fc.tuple(fc.integer({ min: 35, max: 90 }), fc.integer({ min: drift - spread, max: drift + spread })), {
          minLength: 2,
          maxLength,
          size: 'max',
        })
        .map((pairs) => [
          pairs.map(([value]) => value * unit),
          pairs.map(([value, change]) => (value + change) * unit),
        ]),
    );
  const samples = fc.sample(sample, { seed: 11, numRuns: 300 });
  const script = join(import.meta.dirname, 'reference.py');
  const references = JSON.parse(
    execFileSync(PYTHON, ['-W', 'ignore', script], { input: JSON.stringify(samples) }).toString(),
  );

  const worst = (ours: number[], theirs: number[], floor: number) =>
    Math.max(...theirs.map((value, at) => Math.abs(ours[at] - value) / Math.max(Math.abs(value), floor)));
  for (const [at, [baseline, candidate]] of samples.entries()) {
    const [less, greater] = ['le', 'ge'].map((operator) => compare(operator, baseline, candidate));
    const { min, max, mean, std, shiftedGeometricMean, percentiles } = less.candidate!;
    const { summary, p } = references[at];
    expect(worst([min, max, mean, std, shiftedGeometricMean, ...Object.values(percentiles)], summary, 1)).toBeLessThan(
      1e-10,
    );
    expect(less.pValue === undefined).toBe(p === null);
    expect(worst([less.pValue!, less.oneSidedPValue!, greater.oneSidedPValue!], p ?? [], 1e-300)).toBeLessThan(1e-10);
  }
  const pValues = references.map(({ p }: any) => p?.[0]);
  const hasZerosAndOthers = ([a, b]: number[][]) => new Set(a.map((value, at) => value === b[at])).size === 2;
  expect([pValues.includes(undefined), pValues.some((p: number) => p < 1e-20), pValues.includes(1)]).toEqual([
    true,
    true,
    true,
  ]);
  expect(samples.filter(hasZerosAndOthers).length).toBeGreaterThan(50);
});
