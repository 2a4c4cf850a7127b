import type { ModelData } from 'highs';
import { NONE } from '../../../engine/problem.js';
import { LEAST_AMOUNT } from '../costing.js';
import { addTerm, noTerms, type Terms } from '../network.js';
import { boundsAt, spread, type Opening } from './flows.js';
import { Matrix } from './matrix.js';
import type { Program } from './program.js';

/** The part of a program that a mixed-integer search may change. */
export interface Scope {
  /** Undefined leaves the gates to the search. */
  readonly opening?: Opening;
  readonly isBlocked?: Uint8Array;
  /** By column: the value that it must keep, or NaN. */
  readonly held?: Float64Array;
  /** Whether a gate bounds that column by a row of its own. The rest share one, which is weaker but smaller. */
  readonly isLinked?: (column: number) => boolean;
}

/** A whole number: 1 if its columns may flow. */
interface Switch {
  readonly cost: number;
  readonly columns: readonly number[];
}

/** A program with a whole number for each gate, and for each source that a node may choose. */
export class MixedProgram {
  readonly data: ModelData;
  /** The program's columns that it has. Those of its switches follow. */
  private readonly columns: Int32Array;
  private readonly switches: Switch[] = [];
  private readonly rows: { terms: Terms; lower: number; upper: number }[];

  constructor(
    private readonly program: Program,
    { opening, isBlocked, held, isLinked = () => true }: Scope,
  ) {
    const { costs, caps, gates, choices } = program;
    const upper = boundsAt(program, opening ?? new Float64Array(gates.length).fill(1), isBlocked);
    const isActive = (column: number): boolean => upper[column] > 0 && caps[column] > 0;
    this.rows = program.rows.map(({ terms, lower, upper: most, gate }) => {
      if (gate === NONE || opening) return { terms, lower, upper: most };
      return {
        terms: { columns: [...terms.columns, costs.length + gate], coefs: [...terms.coefs, -most] },
        lower,
        upper: 0,
      };
    });
    if (!opening) for (const { cost, columns } of gates) this.addSwitch(cost, columns.filter(isActive), isLinked);
    for (const { most, sources } of choices) {
      const offered = sources.map((columns) => columns.filter(isActive)).filter(({ length }) => length > 0);
      if (offered.length <= most) continue;
      const columns = offered.map((source) => this.addSwitch(0, source, () => true));
      this.rows.push({ terms: { columns, coefs: columns.map(() => 1) }, lower: -Infinity, upper: most });
    }
    this.columns = Int32Array.from(costs.keys()).filter(isActive);
    const all = new Int32Array([...this.columns, ...this.switches.map((_, i) => costs.length + i)]);
    this.data = {
      numCols: all.length,
      numRows: this.rows.length,
      colCost: Float64Array.from(all, (column) => costs[column] ?? this.switches[column - costs.length].cost),
      colLower: Float64Array.from(all, (column) => held?.[column] || 0),
      colUpper: Float64Array.from(all, (column) => (held && held[column] >= 0 ? held[column] : (caps[column] ?? 1))),
      rowLower: Float64Array.from(this.rows, ({ lower }) => lower),
      rowUpper: Float64Array.from(this.rows, (row) => row.upper),
      integrality: all.map((column) => +(column >= costs.length)),
      matrix: new Matrix(this.rows, costs.length + this.switches.length).part(all, this.rows.length),
    };
  }

  get hasSwitches(): boolean {
    return this.switches.length > 0;
  }

  /** From values of the program's columns. */
  startFrom(values: Float64Array): Float64Array {
    const isOn = ({ columns }: Switch): number => +columns.some((column) => values[column] >= LEAST_AMOUNT);
    return new Float64Array([...Array.from(this.columns, (column) => values[column]), ...this.switches.map(isOn)]);
  }

  /** By the program's column: a solution's switches keep it shut. Its own flows may leak through them by a hair. */
  blockedBy(solution: Float64Array): Uint8Array {
    const isBlocked = new Uint8Array(this.program.costs.length).fill(1);
    for (const column of this.columns) isBlocked[column] = 0;
    this.switches.forEach(({ columns }, i) => {
      if (solution[this.columns.length + i] < 0.5) for (const column of columns) isBlocked[column] = 1;
    });
    return isBlocked;
  }

  valuesOf(solution: Float64Array): Float64Array {
    return spread(solution, this.columns, this.program.costs.length);
  }

  private addSwitch(cost: number, columns: readonly number[], isLinked: (column: number) => boolean): number {
    const { caps, costs } = this.program;
    const own = costs.length + this.switches.push({ cost, columns }) - 1;
    const shared = noTerms();
    let room = 0;
    for (const column of columns) {
      if (isLinked(column))
        this.rows.push({ terms: { columns: [column, own], coefs: [1, -caps[column]] }, lower: -Infinity, upper: 0 });
      else {
        addTerm(shared, column, 1);
        room += caps[column];
      }
    }
    addTerm(shared, own, -room);
    if (room > 0) this.rows.push({ terms: shared, lower: -Infinity, upper: 0 });
    return own;
  }
}
