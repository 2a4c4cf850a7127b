/** The price of overloading one resource. */
export interface CapacityTerm {
  readonly name: string;
  /** For each unit over. */
  readonly factor: number;
  /** Once, if any is over. */
  readonly offset: number;
}

const TRIPLE = /\s*name\s*=([^;]+);\s*factor\s*=([^;]+);\s*offset\s*=([^;]+)(?:;|$)/gy;

/** Reads the option `model.objectives.capacities`. Undefined if it is malformed, or a figure is negative. */
export function parseCapacityTerms(text: string): CapacityTerm[] | undefined {
  const triples = [...text.trim().matchAll(TRIPLE)];
  const figure = (digits: string): number => (digits.trim() === '' ? NaN : Number(digits));
  const terms = triples.map(([, name, factor, offset]) => ({
    name: name.trim(),
    factor: figure(factor),
    offset: figure(offset),
  }));
  const isWhole = triples.map(([triple]) => triple).join('') === text.trim();
  const isSound = terms.every(({ factor, offset }) => factor >= 0 && offset >= 0 && factor + offset < Infinity);
  return isWhole && isSound ? terms : undefined;
}
