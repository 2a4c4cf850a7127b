import { NONE } from '../engine/problem.js';

/** The states that one run of Dijkstra's method has reached: their weights, and a heap of those yet to be settled. */
export class Frontier {
  /** By state; Infinity if it has not been reached. */
  readonly weight: Float64Array;
  /** The states reached, in the order they were. */
  readonly reached: Int32Array;
  reachedCount = 0;
  /** A heap with four children to a slot, and each state's slot in it or NONE. */
  private readonly heap: Int32Array;
  private readonly keys: Float64Array;
  private readonly slotOf: Int32Array;
  private size = 0;

  constructor(states: number) {
    this.weight = new Float64Array(states).fill(Infinity);
    this.reached = new Int32Array(states);
    this.heap = new Int32Array(states);
    this.keys = new Float64Array(states);
    this.slotOf = new Int32Array(states);
  }

  /** The weight of the next state to be settled; Infinity if there is none. */
  get least(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  clear(): void {
    for (let i = 0; i < this.reachedCount; i++) this.weight[this.reached[i]] = Infinity;
    this.reachedCount = this.size = 0;
  }

  /** Call it only with a weight below the state's present one. */
  lower(state: number, weight: number): void {
    const isNew = this.weight[state] === Infinity;
    if (isNew) this.reached[this.reachedCount++] = state;
    this.weight[state] = weight;
    this.rise(state, isNew || this.slotOf[state] === NONE ? this.size++ : this.slotOf[state]);
  }

  settle(): number {
    const { heap, keys, slotOf } = this;
    const first = heap[0];
    const size = --this.size;
    const key = keys[size];
    let slot = 0;
    for (let child = 1; child < size; child = 4 * slot + 1) {
      let least = child;
      for (let sibling = child + 1, end = Math.min(child + 4, size); sibling < end; sibling++) {
        if (keys[sibling] < keys[least]) least = sibling;
      }
      if (keys[least] >= key) break;
      this.move(least, slot);
      slot = least;
    }
    this.move(size, slot);
    slotOf[first] = NONE;
    return first;
  }

  private rise(state: number, slot: number): void {
    const key = this.weight[state];
    for (; slot > 0 && this.keys[(slot - 1) >> 2] > key; slot = (slot - 1) >> 2) this.move((slot - 1) >> 2, slot);
    this.heap[slot] = state;
    this.keys[slot] = key;
    this.slotOf[state] = slot;
  }

  private move(from: number, to: number): void {
    this.heap[to] = this.heap[from];
    this.keys[to] = this.keys[from];
    this.slotOf[this.heap[to]] = to;
  }
}
