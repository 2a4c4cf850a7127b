/**
 * A sourcing model in numbers alone. It is plain data, so that it can be sent to another thread. A plan gives each
 * **column** an amount: a product on an arc, the runs of a transform, or what a node produces or consumes.
 */
export interface Network {
  /** By column: the unit cost of its arc, or 0. */
  readonly arcCosts: Float64Array;
  readonly stocks: readonly Stock[];
  readonly transforms: readonly { readonly outputs: number }[];
  readonly blocks: readonly Block[];
  /** These are hard. */
  readonly limits: readonly Limit[];
  readonly choices: readonly Choice[];
}

/** A weighted sum of columns. None is listed twice. */
export interface Terms {
  readonly columns: number[];
  readonly coefs: number[];
}

/** One product at one node. What is supplied or produced there is used or consumed. */
export interface Stock {
  /** Arcs in, and the outputs of transforms. */
  readonly supplies: Terms;
  /** Arcs out, and the inputs of transforms. */
  readonly uses: Terms;
  /** Undefined if the node has no such entry. */
  readonly produced: Terms | undefined;
  readonly consumed: Terms | undefined;
  /** One of those two is written in terms of the rest, so that the stock balances whatever the plan. */
  readonly balancesItself: boolean;
  /** The block on what is consumed, or NONE. */
  readonly demand: number;
}

/** Costs and soft limits on some amounts. */
export interface Block {
  readonly unitCosts: Terms;
  readonly ranges: readonly Range[];
  readonly charges: readonly Charge[];
}

export interface Limit {
  readonly terms: Terms;
  readonly min: number;
  readonly max: number;
}

export interface Range extends Limit {
  readonly penalty: number;
}

/** Paid if any of the columns has an amount. */
export interface Charge {
  readonly columns: readonly number[];
  readonly cost: number;
}

/** A node that may draw on only so many of its sources, each given as its columns. */
export interface Choice {
  readonly most: number;
  readonly sources: readonly (readonly number[])[];
}

export function noTerms(): Terms {
  return { columns: [], coefs: [] };
}

export function addTerm({ columns, coefs }: Terms, column: number, coef: number): void {
  columns.push(column);
  coefs.push(coef);
}

/** The sum of some terms, each times its factor. */
export function combine(parts: readonly (readonly [terms: Terms | undefined, factor: number])[]): Terms {
  const sums = new Map<number, number>();
  for (const [terms, factor] of parts) {
    if (factor !== 0)
      terms?.columns.forEach((column, i) => sums.set(column, (sums.get(column) ?? 0) + factor * terms.coefs[i]));
  }
  const sum = noTerms();
  for (const [column, coef] of sums) if (coef !== 0) addTerm(sum, column, coef);
  return sum;
}

export function valueOf({ columns, coefs }: Terms, amounts: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < columns.length; i++) sum += coefs[i] * amounts[columns[i]];
  return sum;
}
