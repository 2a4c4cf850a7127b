/** A cycle of cities in an array, whose reversals since the last `keep` can be undone. */
export class Ring {
  readonly size: number;
  readonly cities: Int32Array;
  readonly positionOf: Int32Array;
  private readonly log: number[] = [];

  constructor(size: number) {
    this.size = size;
    this.cities = Int32Array.from({ length: size }, (_, city) => city);
    this.positionOf = this.cities.slice();
  }

  /** The city at a position that may be up to one turn out of range. */
  at(position: number): number {
    return this.cities[this.wrap(position)];
  }

  wrap(position: number): number {
    return position < 0 ? position + this.size : position >= this.size ? position - this.size : position;
  }

  /** Reverses the stretch from one city forward to another, or all the rest if that is shorter: the cycle is the same. */
  flip(from: number, to: number): void {
    const first = this.positionOf[from];
    const length = this.wrap(this.positionOf[to] - first) + 1;
    if (2 * length <= this.size) this.reverse(first, length);
    else this.reverse(first + length, this.size - length);
  }

  reverse(first: number, length: number): void {
    this.log.push(this.wrap(first), length);
    this.turn(this.wrap(first), length);
  }

  keep(): void {
    this.log.length = 0;
  }

  undo(): void {
    for (let i = this.log.length - 2; i >= 0; i -= 2) this.turn(this.log[i], this.log[i + 1]);
    this.keep();
  }

  private turn(first: number, length: number): void {
    const { cities, positionOf, size } = this;
    for (let i = first, j = this.wrap(first + length - 1), swaps = length >> 1; swaps > 0; swaps--) {
      const city = cities[i];
      positionOf[(cities[i] = cities[j])] = i;
      positionOf[(cities[j] = city)] = j;
      if (++i === size) i = 0;
      if (--j < 0) j = size - 1;
    }
  }
}
