export interface Scale {
  readonly least: number;
  readonly most: number;
  /** From 0 to 1. */
  readonly share: (value: number) => number;
}

/** Over those of the values that are finite. If they are all the same, that is the middle. */
export function scaleOf(values: readonly number[]): Scale {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const most = finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0);
  return { least, most, share: (value) => (most > least ? (value - least) / (most - least) : 0.5) };
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}
