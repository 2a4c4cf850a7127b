import type { Arcs } from '../network.js';

/** Marks the largest set of states that can all reach each other. It is Tarjan's method, with a stack of its own. */
export function findMainPart({ start, other }: Arcs): Uint8Array {
  const count = start.length - 1;
  const DONE = count + 1;
  /** By state: when it was first met, from 1, or DONE once its part is known; and the earliest that it leads back to. */
  const metAt = new Int32Array(count);
  const lowest = new Int32Array(count);
  const nextArc = start.slice();
  const path: number[] = [];
  const unassigned: number[] = [];
  let largest: number[] = [];
  let time = 0;
  const meet = (state: number): void => {
    metAt[state] = lowest[state] = ++time;
    path.push(state);
    unassigned.push(state);
  };

  for (let root = 0; root < count; root++) {
    if (metAt[root] === 0) meet(root);
    while (path.length > 0) {
      const state = path[path.length - 1];
      if (nextArc[state] < start[state + 1]) {
        const next = other[nextArc[state]++];
        if (metAt[next] === 0) meet(next);
        else lowest[state] = Math.min(lowest[state], metAt[next]);
        continue;
      }
      path.pop();
      if (lowest[state] < metAt[state]) {
        const parent = path[path.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[state]);
        continue;
      }
      const part = unassigned.splice(unassigned.lastIndexOf(state));
      for (const member of part) metAt[member] = DONE;
      if (part.length > largest.length) largest = part;
    }
  }
  const isMain = new Uint8Array(count);
  // A state alone is a road that can be driven once, and never come back to.
  const hasLoop = largest.length > 1 || other.subarray(start[largest[0]], start[largest[0] + 1]).includes(largest[0]);
  if (hasLoop) for (const state of largest) isMain[state] = 1;
  return isMain;
}
