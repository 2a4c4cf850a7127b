/** Each place remembers this many of its legs, or fewer if all together would be more than the second figure. */
const SLOTS = { perPlace: 512, inAll: 2 ** 23 };

/**
 * The legs last asked for, where there is no room for a table. Near places have near numbers, so a place's short legs lie
 * side by side here as they would in a table, and seldom contend for a slot.
 */
export class RecentLegs {
  /** By slot: the destination plus 1, and then the leg. Both are views of the same memory. */
  private readonly destinations: Int32Array;
  private readonly legs: Float32Array;
  private readonly slots: number;

  constructor(
    places: number,
    private readonly measure: (from: number, to: number) => number,
  ) {
    this.slots = Math.min(SLOTS.perPlace, 2 ** Math.floor(Math.log2(Math.max(1, SLOTS.inAll / places))));
    this.destinations = new Int32Array(2 * places * this.slots);
    this.legs = new Float32Array(this.destinations.buffer);
  }

  between(from: number, to: number): number {
    const at = 2 * (from * this.slots + (to & (this.slots - 1)));
    if (this.destinations[at] !== to + 1) {
      this.destinations[at] = to + 1;
      this.legs[at + 1] = this.measure(from, to);
    }
    return this.legs[at + 1];
  }
}
