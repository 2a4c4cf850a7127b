import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';

/** How many confirmations the rate of failure is averaged over. */
const MEMORY = 50;
/** The share of careful steps runs between these, as ever more hurried ones fail. */
const CAREFUL = { least: 0.01, most: 0.8 };

/**
 * Decides which steps leave the evaluator until their end. That is many times quicker, but where the rules that it
 * would apply often bind, a hurried step keeps choosing the same place that fails.
 */
export class Haste {
  private failureRate = 0;
  private readonly isPossible: boolean;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {
    const { rigour, profiles } = solution.layout;
    this.isPossible = rigour === 'rough' && profiles.some((it) => it.stowage.length > 0 || it.replaysTime);
  }

  beginStep(): void {
    if (!this.isPossible) return;
    this.solution.inspector.isHurried = !this.random.chance(
      Math.min(CAREFUL.most, CAREFUL.least + this.failureRate ** 3),
    );
  }

  /** Returns whether the step may be committed. */
  confirmStep(): boolean {
    const { solution } = this;
    if (!solution.inspector.isHurried) return true;
    const isConfirmed = solution.confirm();
    this.failureRate += (+!isConfirmed - this.failureRate) / MEMORY;
    return isConfirmed;
  }
}
