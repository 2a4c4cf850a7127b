// Benders decomposition: a small program over the gates alone, in which the cuts stand in for the flows.
import type { ModelData } from 'highs';
import { gapOf } from '../costing.js';
import type { Assayer } from './assayer.js';
import { heightOf, type Cut } from './cuts.js';
import type { Opening } from './flows.js';

/** A cut is taken this far from a point that trails the master's, which keeps the master from swinging wildly. */
const STEP = { towardsMaster: 0.3, ofTrail: 0.5 };
/** A gate that is less open than this is shut, which keeps the flows' programs small. */
const LEAST_SHARE = 0.001;
/** A stage ends once so many rounds have closed less than this share of the gap. */
const STALL = { rounds: 12, share: 0.03 };
/** The master counts money in units that make the best plan cost about this. */
const TYPICAL = 1e4;
/** The solver drops a coefficient that is much smaller than the rest of its row. */
const LEAST_COEF = 1e-7;

export class Master {
  private readonly unit: number;
  /** No flows cost less. */
  private readonly floor: number;

  /** The assayer must have a best opening, and its first cut must be from where all is open. */
  constructor(private readonly assayer: Assayer) {
    const [first] = assayer.cuts;
    this.floor = heightOf(
      first,
      first.slopes.map(() => 1),
    );
    this.unit = Math.max(Math.abs(assayer.best!.cost), Math.abs(this.floor), 1e-9) / TYPICAL;
  }

  /** Raises the bound with gates that may be partly open. Gives the last such opening. */
  relax(): Opening {
    const { assayer } = this;
    let trail = assayer.best!.opening;
    let [opening, step] = [trail, STEP.towardsMaster];
    const blend = (share: number): Opening => trail.map((was, gate) => was + share * (opening[gate] - was));
    for (let isStalled = this.staller(); !this.isClosed();) {
      const { status, objective, values } = assayer.solver.solveLinear(this.data(false));
      if (status !== 'optimal') break;
      this.raise(objective * this.unit);
      opening = values.slice(0, -1).map((share) => Math.max(0, Math.min(1, share)));
      if (isStalled()) {
        if (step === 1) break;
        [step, isStalled] = [1, this.staller()];
      }
      const { cost } = assayer.assay(blend(step).map((share) => (share < LEAST_SHARE * step ? 0 : share)));
      if (cost === Infinity || (step === 1 && gapOf(cost, objective * this.unit) < 1e-5)) break;
      trail = blend(STEP.ofTrail);
    }
    return opening;
  }

  /** Tries the whole openings that the cuts leave hope for, until there is none or the bound stalls. */
  branch(seed: number): void {
    const { assayer } = this;
    for (const isStalled = this.staller(); !this.isClosed() && !isStalled();) {
      const found: Opening[] = [];
      const gap = gapOf(assayer.best!.cost, assayer.ledger.bound);
      const settings = {
        random_seed: seed,
        mip_rel_gap: Math.min(0.01, gap / 4),
        mip_max_nodes: 5000,
        mip_feasibility_tolerance: 1e-8,
      };
      const { bound } = assayer.solver.solveMixed(this.data(true), settings, undefined, {
        onPlan: (values) => found.push(values.slice(0, -1).map(Math.round)),
        onProgress: (rising) => {
          this.raise(rising * this.unit);
          return this.isClosed();
        },
      });
      this.raise(bound * this.unit);
      const cuts = assayer.cuts.length;
      for (const opening of found.reverse())
        if (!assayer.hasTried(opening) && !assayer.ledger.isOver) assayer.assay(opening);
      if (assayer.cuts.length === cuts && gap === gapOf(assayer.best!.cost, assayer.ledger.bound)) return;
    }
  }

  /** Choices may keep the best plan dearer than the best opening, but that is not the master's business. */
  private isClosed(): boolean {
    const { ledger, best } = this.assayer;
    return ledger.isOver || gapOf(best!.cost, ledger.bound) === 0;
  }

  /** The master leaves out what cannot beat the best opening. */
  private raise(bound: number): void {
    this.assayer.ledger.raise(Math.min(bound, this.assayer.best!.cost));
  }

  /** Gives a function to call each round. */
  private staller(): () => boolean {
    const gaps: number[] = [];
    return () => {
      gaps.push(this.assayer.best!.cost - this.assayer.ledger.bound);
      return gaps.length > STALL.rounds && gaps.at(-1)! > (1 - STALL.share) * gaps.at(-1 - STALL.rounds)!;
    };
  }

  /** A column for each gate, and then one for the cost of the flows. */
  private data(isWhole: boolean): ModelData {
    const { unit, floor, assayer } = this;
    const { gates } = assayer.program;
    const ceiling = Math.max(floor, assayer.best!.cost) / unit;
    const rows = assayer.cuts.map((cut) => this.rowOf(cut, ceiling));
    const [numRows, numCols] = [rows.length, gates.length + 1];
    const values = new Float64Array(numRows * numCols);
    rows.forEach(({ coefs }, row) => values.set(coefs, row * numCols));
    return {
      numCols,
      numRows,
      colCost: [...gates.map(({ cost }) => cost / unit), 1],
      colLower: [...gates.map(() => 0), floor / unit],
      colUpper: [...gates.map(() => 1), ceiling],
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(() => Infinity),
      integrality: isWhole ? Int32Array.from({ length: numCols }, (_, column) => +(column < gates.length)) : undefined,
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts: Int32Array.from({ length: numRows + 1 }, (_, row) => row * numCols),
        indices: Int32Array.from(values, (_, at) => at % numCols),
        values,
      },
    };
  }

  /** No gate can save more than takes the flows down to their floor. Whatever else is changed only weakens the cut. */
  private rowOf({ constant, slopes }: Cut, ceiling: number): { lower: number; coefs: Float64Array } {
    const savings = slopes.map((slope) => Math.min(-slope, Math.max(0, constant - this.floor)) / this.unit);
    const scale = savings.reduce((most, saving) => Math.max(most, saving / TYPICAL), 1);
    const coefs = Float64Array.of(...savings, 1).map((coef) => coef / scale);
    let lower = constant / this.unit / scale;
    coefs.forEach((coef, column) => {
      if (coef >= LEAST_COEF) return;
      lower -= coef * (column < savings.length ? 1 : ceiling);
      coefs[column] = 0;
    });
    return { lower, coefs };
  }
}
