import { LEAST_AMOUNT } from '../costing.js';
import { cutAt, type Cut } from './cuts.js';
import { boundsAt, solveFlows, type Opening } from './flows.js';
import type { Solver } from './highs.js';
import type { Ledger } from './ledger.js';
import type { Program } from './program.js';

/** An opening with its cheapest flows, whatever the choices say. */
export interface Assay {
  readonly opening: Opening;
  /** With the fixed costs. Infinity if the hard limits cannot hold. */
  readonly cost: number;
  readonly values: Float64Array;
}

/** Prices openings. It keeps the best whole one, and the cut that each yields. */
export class Assayer {
  readonly cuts: Cut[] = [];
  best: Assay | undefined;
  /** By column: some flow has used it. */
  readonly wasUsed: Uint8Array;
  private readonly tried = new Set<string>();

  constructor(
    readonly solver: Solver,
    readonly program: Program,
    readonly ledger: Ledger,
  ) {
    this.wasUsed = new Uint8Array(program.costs.length);
  }

  hasTried(opening: Opening): boolean {
    return this.tried.has(opening.join());
  }

  fixedCostOf(opening: Opening): number {
    return this.program.gates.reduce((sum, { cost }, gate) => sum + cost * opening[gate], 0);
  }

  /** What is given back for a whole opening has the gates shut that nothing passes. */
  assay(opening: Opening): Assay {
    const { program, ledger } = this;
    const upper = boundsAt(program, opening);
    const { status, objective, values, duals } = solveFlows(this.solver, program, opening, upper);
    ledger.iterations++;
    this.tried.add(opening.join());
    if (status !== 'optimal') return { opening, cost: Infinity, values };
    // Opening a gate never makes the flows dearer.
    if (opening.every((share) => share === 1)) ledger.raise(objective);
    this.cuts.push(cutAt(program, opening, upper, duals));
    for (let column = 0; column < values.length; column++) if (values[column] >= LEAST_AMOUNT) this.wasUsed[column] = 1;
    if (opening.some((share) => share % 1 !== 0))
      return { opening, cost: objective + this.fixedCostOf(opening), values };
    const used = this.openingOf(values);
    const assay = { opening: used, cost: objective + this.fixedCostOf(used), values };
    if (assay.cost < (this.best?.cost ?? Infinity)) {
      this.best = assay;
      ledger.offer(program.amountsOf(values));
    }
    return assay;
  }

  openingOf(values: Float64Array): Opening {
    return Float64Array.from(
      this.program.gates,
      ({ columns }) => +columns.some((column) => values[column] >= LEAST_AMOUNT),
    );
  }
}
