import { clock } from '../options.js';
import type { Annealer } from './annealer.js';

const STEPS_PER_LOOK = 32;
/** Where that many steps take this long, the clock is watched after each. */
const SLOW_LOOK_MS = 20;
/** With fewer steps to a job than this, a spell starts cooler: it could not rebuild all that the heat would undo. */
const STEPS_FOR_FULL_HEAT = 50;
/** It allows overloads from the first of these, and in full from the second: they take long to work off again. */
const STEPS_FOR_OVERLOADS = { any: 150, full: 1500 };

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

/** What the annealing puts up with at one moment. */
export interface Climate {
  readonly temperature: number;
  /** The share of tours that may be overloaded; none from 0 down. */
  readonly overloads: number;
  /** How strongly large tours draw stops from small ones, in typical legs. */
  readonly crowding: number;
  /** That of the costs that tours share, up to 1; the true costs from 0 down. */
  readonly smoothness: number;
  /** The made-up cost of driving, as a share of the true one; none from 0 down. */
  readonly toll: number;
}

/** A stretch of annealing, from one climate to another. */
export interface Spell extends Allotment {
  readonly first: Climate;
  readonly last: Climate;
  /** If given, the first climate is tempered to how many steps the spell turns out to have for each of these jobs. */
  readonly jobs?: number;
}

export function climateAt({ first, last, jobs, until, steps }: Spell, progress: number, taken: number): Climate {
  const effort = jobs === undefined ? Infinity : (until === Infinity ? steps : taken / progress || 0) / jobs;
  const hottest = Math.max(last.temperature, first.temperature * Math.min(1, effort / STEPS_FOR_FULL_HEAT));
  const temperature = hottest * (last.temperature / hottest) ** progress;
  // The crowding fades with the temperature, as it is only a means to an end.
  const heat = hottest > last.temperature ? (temperature - last.temperature) / (hottest - last.temperature) : 0;
  const overloads = first.overloads + progress * (last.overloads - first.overloads);
  return {
    temperature,
    overloads: effort < STEPS_FOR_OVERLOADS.any ? 0 : overloads * Math.min(1, effort / STEPS_FOR_OVERLOADS.full),
    crowding: last.crowding + heat * (first.crowding - last.crowding),
    smoothness: first.smoothness + progress * (last.smoothness - first.smoothness),
    toll: first.toll + progress * (last.toll - first.toll),
  };
}

/** Returns the number of steps taken. `isOver` is asked every few, and told how many there have been. */
export function anneal(annealer: Annealer, spell: Spell, isOver: (steps: number) => boolean): number {
  const { until, steps } = spell;
  const began = clock();
  let taken = 0;
  let isSlow = true;
  while (annealer.best.jobs.length > 0 && !isOver(taken)) {
    const now = clock();
    const progress = Math.max(taken / steps, until === Infinity ? 0 : (now - began) / Math.max(0, until - began));
    if (!(progress < 1)) break;
    const { temperature, overloads, crowding, smoothness, toll } = climateAt(spell, progress, taken);
    annealer.overloading.steer(overloads, STEPS_PER_LOOK, annealer.scale);
    annealer.solution.shares.smooth(Math.max(0, smoothness));
    if (taken % (8 * STEPS_PER_LOOK) === 0) {
      annealer.crowding.set(crowding * annealer.scale);
      annealer.solution.setToll(Math.max(0, toll));
    }
    for (const last = Math.min(steps, taken + STEPS_PER_LOOK); taken < last;) {
      annealer.step(temperature);
      if (++taken < last && isSlow && clock() - now > SLOW_LOOK_MS && (clock() >= until || isOver(taken))) break;
    }
    isSlow = clock() - now > SLOW_LOOK_MS / 10;
  }
  annealer.crowding.set(0);
  annealer.solution.setToll(0);
  annealer.solution.shares.smooth(0);
  return taken;
}
