// The libraries that have this are either good to only seven digits, or bring over a hundred packages with them.

/** Beyond this the series would lose the small values to rounding, and the fraction is quick to settle. */
const TAIL = 3;
const FRACTION_TERMS = 100;

/** Φ: the chance that a standard normal value is below `z`. Small chances keep their relative precision. */
export function normalCdf(z: number): number {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (Math.abs(z) < TAIL) {
    // z + z³/3 + z⁵/(3·5) + …
    let sum = 0;
    for (let term = z, odd = 3; sum + term !== sum; term *= (z * z) / odd, odd += 2) sum += term;
    return 0.5 + density * sum;
  }
  // Laplace's continued fraction: x + 1/(x + 2/(x + …))
  let fraction = Math.abs(z);
  for (let k = FRACTION_TERMS; k > 0; k--) fraction = Math.abs(z) + k / fraction;
  return z < 0 ? density / fraction : 1 - density / fraction;
}
