export interface PickOptions {
  /** By default `statistics.result.value`. */
  readonly path?: string;
  readonly highest?: boolean;
}

/** The output with the lowest value, and the first of them if several have it. It passes over any with no finite value. */
export function pickBest<T>(
  outputs: readonly T[],
  { path = 'statistics.result.value', highest = false }: PickOptions = {},
): NonNullable<T> {
  const valueOf = (output: unknown): unknown =>
    path.split('.').reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], output);
  const ranked = outputs
    .map((output) => ({ output, value: valueOf(output) as number }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => (highest ? b.value - a.value : a.value - b.value));
  if (ranked.length === 0) throw new Error(`none of the ${outputs.length} outputs has a finite ${path}`);
  console.error(`${path}, best first: ${ranked.map(({ value }) => value).join(', ')}`);
  return ranked[0].output!;
}
