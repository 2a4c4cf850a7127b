import { clock } from '../options.js';
import type { Annealer } from './annealer.js';

import { T } from '../tuning.js';
const POW = T('POW', 0.7);
const STEPS_PER_LOOK = 32;

/** A stretch of work. It ends at a time or after a number of steps, whichever comes first. */
export interface Allotment {
  /** On `clock()`; Infinity to go by steps alone, which makes the result reproducible. */
  readonly until: number;
  readonly steps: number;
}

/** The first part of what is left of an allotment. */
export function shareOf({ until, steps }: Allotment, share: number): Allotment {
  return { until: clock() + share * (until - clock()), steps: Math.floor(share * steps) };
}

/** A stretch of annealing. */
export interface Spell extends Allotment {
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** A spell of fewer steps than this starts cooler, as it could not rebuild all that the heat would undo. */
  readonly stepsForFullHeat?: number;
}

export function temperatureAt(spell: Spell, progress: number, taken: number): number {
  const { firstTemperature, lastTemperature, stepsForFullHeat = 0 } = spell;
  const expected = spell.until === Infinity ? spell.steps : taken / progress || 0;
  const share = expected < stepsForFullHeat ? (expected / stepsForFullHeat) ** POW : 1;
  const first = Math.max(lastTemperature, share * firstTemperature);
  return first * (lastTemperature / first) ** Math.min(1, progress);
}

/** Returns the number of steps taken. `isOver` is asked every few, and told how many there have been. */
export function anneal(annealer: Annealer, spell: Spell, isOver: (steps: number) => boolean): number {
  const { until, steps } = spell;
  const began = clock();
  let taken = 0;
  while (annealer.best.jobs.length > 0 && !isOver(taken)) {
    const progress = Math.max(taken / steps, until === Infinity ? 0 : (clock() - began) / Math.max(0, until - began));
    if (!(progress < 1)) break;
    const temperature = temperatureAt(spell, progress, taken);
    for (const last = Math.min(steps, taken + STEPS_PER_LOOK); taken < last; taken++) annealer.step(temperature);
  }
  return taken;
}
