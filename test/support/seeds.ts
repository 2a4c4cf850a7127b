/**
 * The seeds for a property that normally tries `count` models. For a deep run, `DRAY_TEST_DEPTH=50` tries fifty times
 * as many, and `DRAY_TEST_SEED` moves the first.
 */
export function seeds(count: number): number[] {
  const first = Number(process.env.DRAY_TEST_SEED ?? 0);
  return Array.from(
    { length: Math.ceil(count * Number(process.env.DRAY_TEST_DEPTH ?? 1)) },
    (_, index) => first + index,
  );
}
