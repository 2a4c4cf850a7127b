import { remembered } from '../../../base/memo.js';
import { NONE } from '../../../engine/problem.js';
import { LEAST_AMOUNT } from '../costing.js';
import {
  addTerm,
  combine,
  type Block,
  type Choice,
  type Network,
  type Range,
  type Stock,
  type Terms,
} from '../network.js';
import { capsOf, type Drivers } from './caps.js';
import { Matrix } from './matrix.js';

/** A dearer penalty is taken at this. That keeps the arithmetic sound and the bound true; plans are priced in full. */
const DEAREST = 1e12;

export interface Row {
  readonly terms: Terms;
  readonly lower: number;
  readonly upper: number;
  /** The gate that scales `upper`, or NONE. */
  readonly gate: number;
}

/** A fixed cost. Open by a share, it lets through that share of each column's cap and each row's capacity. */
export interface Gate {
  readonly cost: number;
  readonly columns: readonly number[];
  /** Each with the price of going over. */
  readonly capacities: { readonly row: number; readonly penalty: number }[];
}

/** A network as a linear program with gates and choices. Its columns are the network's, then their twins and the slacks. */
export class Program {
  readonly costs: number[];
  readonly caps: number[];
  /** By column: it needs its cap even where all is open. */
  readonly needsCap: boolean[];
  /** The balances come first, and then the hard limits. */
  readonly rows: Row[] = [];
  readonly balances: number;
  readonly gates: Gate[] = [];
  readonly choices: readonly Choice[];
  readonly matrix: Matrix;
  /** By column of the network: its twin, and the one range that the twin is not in. */
  private readonly twins = new Map<number, { readonly column: number; readonly range: Range }>();
  /** By column: the stocks that it adds to, if they pass anything on. */
  private readonly fedBy = new Map<number, Stock[]>();

  constructor(
    readonly network: Network,
    drivers: Drivers,
  ) {
    const { arcCosts, blocks, stocks, limits, choices } = network;
    this.costs = Array.from(arcCosts);
    for (const { unitCosts } of blocks)
      unitCosts.columns.forEach((column, i) => (this.costs[column] += unitCosts.coefs[i]));
    this.costs = this.costs.map((cost) => Math.max(-DEAREST, Math.min(DEAREST, cost)));
    this.caps = Array.from(capsOf(network, drivers));
    this.needsCap = this.caps.map(() => !drivers.isSafe);
    for (const { demand } of stocks) if (demand !== NONE) this.addTwins(blocks[demand]);
    for (const { supplies, produced, uses, consumed, balancesItself } of stocks) {
      if (!balancesItself)
        this.addRow(
          this.withTwins(
            combine([
              [supplies, 1],
              [produced, 1],
              [uses, -1],
              [consumed, -1],
            ]),
          ),
          0,
          0,
        );
    }
    this.balances = this.rows.length;
    for (const { terms, min, max } of limits) this.addRow(this.withTwins(terms), min, max);
    for (const stock of stocks.filter(({ balancesItself }) => !balancesItself)) {
      for (const column of feedsOf(stock)) remembered(this.fedBy, column, () => []).push(stock);
    }
    for (const block of blocks) this.addBlock(block);
    this.choices = choices.map(({ most, sources }) => ({
      most,
      sources: sources.map((columns) => this.familyOf(columns)),
    }));
    this.matrix = new Matrix(this.rows, this.costs.length);
  }

  /** The network's amounts for some values of the columns. */
  amountsOf(values: Float64Array): Float64Array {
    const amounts = values.slice(0, this.network.arcCosts.length);
    for (const [original, { column }] of this.twins) amounts[original] += values[column];
    return amounts.map((amount) => (amount < LEAST_AMOUNT ? 0 : amount));
  }

  /** Whether what the column carries goes no further. */
  isFinal(column: number): boolean {
    const { start, row, coef } = this.matrix;
    for (let at = start[column]; at < start[column + 1]; at++)
      if (row[at] < this.balances && coef[at] > 0) return false;
    return true;
  }

  /** Whether a plan has a flow as large as its cap, where that is only a guess. */
  strainsCaps(amounts: Float64Array): boolean {
    const capOf = (column: number): number => this.caps[this.twins.get(column)?.column ?? column];
    return amounts.some((amount, column) => amount > 0 && amount > (1 - 1e-6) * capOf(column));
  }

  /**
   * Where goods may be pushed on a customer, its arcs cannot be capped at its maximum. So each gets a twin that carries
   * the excess and pays for it, and can then be capped after all.
   */
  private addTwins({ ranges }: Block): void {
    const range = ranges.find(
      ({ terms, max, penalty }) =>
        penalty > 0 &&
        max >= 0 &&
        terms.columns.some((column, i) => this.caps[column] * terms.coefs[i] > max * (1 + 1e-9)),
    );
    range?.terms.columns.forEach((original, i) => {
      const coef = range.terms.coefs[i];
      if (this.twins.has(original)) return;
      const column = this.addColumn(
        this.costs[original] + Math.min(DEAREST, range.penalty) * coef,
        this.caps[original],
      );
      this.twins.set(original, { column, range });
      this.needsCap[column] = this.needsCap[original];
      this.caps[original] = Math.min(this.caps[original], range.max / coef);
    });
  }

  private addBlock({ ranges, charges }: Block): void {
    const first = this.gates.length;
    const costs = new Map<string, { columns: readonly number[]; cost: number }>();
    for (const { columns, cost } of charges.filter((it) => it.cost > 0 && it.columns.length > 0)) {
      costs.set(columns.join(), { columns, cost: cost + (costs.get(columns.join())?.cost ?? 0) });
    }
    for (const { columns, cost } of costs.values()) {
      this.gates.push({
        cost: Math.min(DEAREST, cost),
        columns: this.familyOf(this.withDownstream(columns)),
        capacities: [],
      });
    }
    for (const range of ranges.filter(({ penalty }) => penalty > 0)) {
      const covers = ({ columns }: Gate): boolean =>
        new Set([...columns, ...range.terms.columns]).size === columns.length;
      const own = this.gates.slice(first).findIndex(covers);
      this.addRange(range, own === NONE || range.max <= 0 ? NONE : first + own);
    }
  }

  private addRange(range: Range, gate: number): void {
    const { min, max } = range;
    const penalty = Math.min(DEAREST, range.penalty);
    const terms = this.withTwins(range.terms, range);
    const most = terms.columns.reduce((sum, column, i) => sum + terms.coefs[i] * this.caps[column], 0);
    const mayOverflow = max < DEAREST;
    const slackened = (isShort: boolean, isOver: boolean): Terms => {
      const copy = { columns: [...terms.columns], coefs: [...terms.coefs] };
      if (isShort) addTerm(copy, this.addColumn(penalty, min), 1);
      if (isOver) addTerm(copy, this.addColumn(penalty, most - Math.min(0, max)), -1);
      return copy;
    };
    if (gate === NONE) {
      if (min > 0 || mayOverflow)
        this.addRow(slackened(min > 0, mayOverflow), min > 0 ? min : -Infinity, mayOverflow ? max : Infinity);
      return;
    }
    if (min > 0) this.addRow(slackened(true, false), min, Infinity);
    if (mayOverflow)
      this.gates[gate].capacities.push({ row: this.addRow(slackened(false, true), -Infinity, max, gate), penalty });
  }

  /** Adds what can flow only if these do: whatever uses a stock that nothing else supplies. */
  private withDownstream(columns: readonly number[]): number[] {
    const gated = new Set(columns);
    const shut = new Map<Stock, number>();
    for (const column of gated) {
      for (const stock of this.fedBy.get(column) ?? []) {
        shut.set(stock, (shut.get(stock) ?? 0) + 1);
        if (shut.get(stock) === feedsOf(stock).length) for (const use of stock.uses.columns) gated.add(use);
      }
    }
    return [...gated];
  }

  private familyOf(columns: readonly number[]): number[] {
    return columns.flatMap((column) => [column, this.twins.get(column)?.column ?? []].flat());
  }

  private withTwins({ columns, coefs }: Terms, range?: Range): Terms {
    const terms = { columns: [...columns], coefs: [...coefs] };
    columns.forEach((original, i) => {
      const twin = this.twins.get(original);
      if (twin && twin.range !== range) addTerm(terms, twin.column, coefs[i]);
    });
    return terms;
  }

  private addColumn(cost: number, cap: number): number {
    this.caps.push(cap);
    this.needsCap.push(false);
    return this.costs.push(cost) - 1;
  }

  private addRow(terms: Terms, lower: number, upper: number, gate = NONE): number {
    return this.rows.push({ terms, lower, upper, gate }) - 1;
  }
}

function feedsOf({ supplies, produced }: Stock): readonly number[] {
  return produced ? [...supplies.columns, ...produced.columns] : supplies.columns;
}
