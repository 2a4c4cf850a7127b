import type { Transits } from './transits.js';

/** The cost or the time of each leg between two places: its transit, and what is spent on calling at its end. */
export class Legs {
  readonly isSymmetric: boolean;
  private readonly isTabled: boolean;
  private readonly hasCalls: boolean;
  private readonly outward: Float32Array;
  private readonly inward: Float32Array;

  /** `calls` is by place, or empty. */
  constructor(
    readonly transits: Transits,
    private readonly calls: Float64Array,
    private readonly size: number,
  ) {
    this.isSymmetric = transits.table.isSymmetric && calls.length === 0;
    this.isTabled = transits.isTabled;
    this.hasCalls = calls.length > 0;
    this.outward = transits.table.outward;
    this.inward = transits.table.inward;
  }

  between(from: number, to: number): number {
    return (
      this.call(from, to) + (this.isTabled ? this.outward[from * this.size + to] : this.transits.compute(from, to))
    );
  }

  /** The same as `between(from, to)`, but quicker where `to` stays the same from call to call. */
  into(to: number, from: number): number {
    return this.call(from, to) + (this.isTabled ? this.inward[to * this.size + from] : this.transits.compute(from, to));
  }

  /** The part of a leg that is spent on calling at its end. */
  call(from: number, to: number): number {
    return this.hasCalls && from !== to ? this.calls[to] : 0;
  }
}
