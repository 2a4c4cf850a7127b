import type { Annealer } from '../search/annealer.js';
import { anneal } from '../search/spell.js';
import type { Assignment, Outcome } from './messages.js';

export function carryOut(
  annealer: Annealer,
  { draft, spell, scale, seed }: Assignment,
  isOver: () => boolean,
): Outcome {
  annealer.random.reseed(seed);
  annealer.setScale(scale);
  // The draft may be overloaded, and would otherwise lose jobs as it is adopted.
  if (spell.first.overloads > 0) annealer.overloading.steer(spell.first.overloads, 0, scale);
  annealer.adopt(draft);
  const steps = anneal(annealer, spell, isOver);
  return { current: annealer.current(), best: { ...annealer.best }, steps };
}
