import type { Precedence } from '../model.js';

/** By stop: all the stops that precedence links it to, itself included. Those of one chain have the same list. */
export function chainsOf(stopCount: number, precedences: readonly Precedence[]): (readonly number[])[] {
  const chains = Array.from({ length: stopCount }, (_, stop) => [stop]);
  for (const { earlier, later } of precedences) {
    const [shorter, longer] = [chains[earlier], chains[later]].sort((a, b) => a.length - b.length);
    if (shorter === longer) continue;
    for (const stop of shorter) {
      longer.push(stop);
      chains[stop] = longer;
    }
  }
  return chains;
}
