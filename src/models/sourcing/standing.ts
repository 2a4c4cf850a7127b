import type { SolutionResponse_Milestone as Milestone } from '../../gen/dray/sourcing/v1/sourcing.js';
import { costOfPlan, gapOf } from './costing.js';
import type { Network } from './network.js';
import type { Finding } from './solver/messages.js';

const MOST_MILESTONES = 100;

/** All that a run needs to go on from a plan. It is stored as JSON, so fields may be added but not changed. */
export interface Checkpoint {
  readonly amounts: readonly (readonly [column: number, amount: number])[];
  readonly history: readonly Milestone[];
}

/** The best plan and bound that a run has heard of, and how they came about. */
export class Standing {
  amounts: Float64Array | undefined;
  cost = Infinity;
  iterations = 0;
  history: Milestone[] = [];
  private proven: number;

  constructor(
    private readonly network: Network,
    checkpoint: Checkpoint | undefined,
  ) {
    const earns =
      network.arcCosts.some((cost) => cost < 0) ||
      network.blocks.some(({ unitCosts }) => unitCosts.coefs.some((cost) => cost < 0));
    this.proven = earns ? -Infinity : 0;
    if (checkpoint === undefined) return;
    const amounts = new Float64Array(network.arcCosts.length);
    for (const [column, amount] of checkpoint.amounts) amounts[column] = amount;
    this.hear({ kind: 'plan', amounts, iterations: 0 });
    this.history = [...checkpoint.history];
    // JSON has no -Infinity.
    this.proven = checkpoint.history.at(-1)?.lowerBound ?? -Infinity;
  }

  get gap(): number {
    return gapOf(this.cost, this.proven);
  }

  get bound(): number {
    return this.gap === 0 ? this.cost : this.proven;
  }

  /** Returns whether it is a cheaper plan. */
  hear(finding: Finding): boolean {
    this.iterations = finding.iterations;
    if (finding.kind === 'bound') this.proven = Math.max(this.proven, finding.bound);
    const cost = finding.kind === 'plan' ? costOfPlan(this.network, finding.amounts) : Infinity;
    if (finding.kind === 'bound' || cost >= this.cost) return false;
    [this.amounts, this.cost] = [finding.amounts, cost];
    return true;
  }

  mark(elapsedSeconds: number): void {
    const kept = this.history.filter((_, at, { length }) => length < MOST_MILESTONES || at % 2 === 0);
    this.history = [...kept, { elapsedSeconds, objective: this.cost, lowerBound: this.bound }];
  }

  checkpoint(): Checkpoint {
    const amounts: [number, number][] = [];
    this.amounts?.forEach((amount, column) => amount > 0 && amounts.push([column, amount]));
    return { amounts, history: this.history };
  }
}
