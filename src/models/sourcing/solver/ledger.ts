import { costOfPlan, gapOf, isFeasible } from '../costing.js';
import type { Network } from '../network.js';
import type { Finding } from './messages.js';

/** The best plan and the best bound so far. It passes each better one on. */
export class Ledger {
  amounts: Float64Array | undefined;
  cost = Infinity;
  bound = -Infinity;
  /** Linear programs solved, and nodes searched. */
  iterations = 0;
  /** The last bound that holds whatever the caps. */
  private proven = -Infinity;
  private isProvisional = false;

  constructor(
    private readonly network: Network,
    private readonly maxIterations: number,
    private readonly tell: (finding: Finding) => void,
  ) {}

  get isProven(): boolean {
    return this.amounts !== undefined && gapOf(this.cost, this.bound) === 0;
  }

  /** A limit on iterations waits for the first plan. */
  get isOver(): boolean {
    return this.isProven || (this.iterations >= this.maxIterations && this.amounts !== undefined);
  }

  /** Returns its cost; Infinity if it breaks a hard limit. */
  offer(amounts: Float64Array): number {
    const cost = isFeasible(this.network, amounts) ? costOfPlan(this.network, amounts) : Infinity;
    if (cost < Infinity && (this.amounts === undefined || cost < this.cost - 1e-12 * Math.abs(this.cost))) {
      [this.amounts, this.cost] = [amounts, cost];
      this.tell({ kind: 'plan', amounts, iterations: this.iterations });
    }
    return cost;
  }

  raise(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    if (!this.isProvisional) this.confirmBound();
  }

  /** Begins a search under caps that are a guess. Its bounds are kept back until they are confirmed. */
  suspendBound(): void {
    [this.bound, this.isProvisional] = [this.proven, true];
  }

  confirmBound(): void {
    [this.proven, this.isProvisional] = [this.bound, false];
    this.tell({ kind: 'bound', bound: this.bound, iterations: this.iterations });
  }
}
