// A path's weight is one double with three whole numbers in its bits. From the top: how often it enters streets that
// are for local traffic only, its tenths of a second, and its tenths of a metre. So one addition sums all three, one
// comparison ranks two paths by each in turn, and every way of finding the best path agrees on its time and length.
// Past three such entries, the length is rounded by a few tenths of a metre at each sum.
import { readField } from '../engine/hubs.js';
import type { Field } from '../engine/problem.js';

/** Up to 466 hours and 13,400 km. */
export const SECONDS: Field = { unit: 2 ** 27, range: 2 ** 24, worth: 0.1 };
export const METRES: Field = { unit: 1, range: 2 ** 27, worth: 0.1 };
export const LOCAL_ENTRY = SECONDS.unit * SECONDS.range;

export function weightOf(seconds: number, metres: number): number {
  return Math.round(seconds / SECONDS.worth) * SECONDS.unit + Math.round(metres / METRES.worth);
}

/** The weight of part of a road. */
export function shareOfWeight(weight: number, share: number): number {
  return weightOf(share * readField(weight, SECONDS), share * readField(weight, METRES));
}
