import { clock } from '../options.js';
import type { Annealer } from './annealer.js';

const STEPS_PER_LOOK = 32;

/** A stretch of annealing. It ends at a time or after a number of steps, whichever comes first. */
export interface Spell {
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** On `clock()`; Infinity to go by steps alone, which makes the result reproducible. */
  readonly until: number;
  readonly steps: number;
}

/** Returns the number of steps taken. `isOver` is asked every few, and told how many there have been. */
export function anneal(annealer: Annealer, spell: Spell, isOver: (steps: number) => boolean): number {
  const { firstTemperature, lastTemperature, until, steps } = spell;
  const began = clock();
  let taken = 0;
  while (annealer.best.jobs.length > 0 && !isOver(taken)) {
    const progress = Math.max(taken / steps, until === Infinity ? 0 : (clock() - began) / Math.max(0, until - began));
    if (!(progress < 1)) break;
    const temperature = firstTemperature * (lastTemperature / firstTemperature) ** progress;
    for (const last = Math.min(steps, taken + STEPS_PER_LOOK); taken < last; taken++) annealer.step(temperature);
  }
  return taken;
}
