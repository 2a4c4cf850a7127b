/** Inputs are 32-bit floats, so sums of them miss a limit by a hair. Only a breach beyond this counts. */
export function tolerance(limit: number): number {
  return 1e-6 * Math.max(1, Math.abs(limit));
}

export function exceeds(value: number, limit: number): boolean {
  return value > limit && value - limit > tolerance(limit);
}
