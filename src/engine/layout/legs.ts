import type { Transits } from './transits.js';

/** The cost or the time of each leg between two places: its transit, and what is spent on calling at its end. */
export class Legs {
  readonly isSymmetric: boolean;
  /** A leg is just a cell of the table. */
  private readonly isDirect: boolean;
  private readonly outward: Float32Array;
  private readonly inward: Float32Array;

  /** `calls` is by place, or empty. */
  constructor(
    readonly transits: Transits,
    private readonly calls: Float64Array,
    private readonly size: number,
  ) {
    this.isSymmetric = transits.isSymmetric && calls.length === 0;
    this.isDirect = transits.isTabled && calls.length === 0;
    this.outward = transits.outward;
    this.inward = transits.inward;
  }

  between(from: number, to: number): number {
    return this.isDirect ? this.outward[from * this.size + to] : this.workOut(from, to, false);
  }

  /** The same as `between(from, to)`, but quicker where `to` stays the same from call to call. */
  into(to: number, from: number): number {
    return this.isDirect ? this.inward[to * this.size + from] : this.workOut(from, to, true);
  }

  /** The part of a leg that is spent on calling at its end. */
  call(from: number, to: number): number {
    return this.calls.length === 0 || from === to ? 0 : this.calls[to];
  }

  private workOut(from: number, to: number, isInward: boolean): number {
    const call = this.call(from, to);
    if (!this.transits.isTabled) return call + this.transits.compute(from, to);
    return call + (isInward ? this.inward[to * this.size + from] : this.outward[from * this.size + to]);
  }
}
