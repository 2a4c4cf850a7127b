import type { Cell } from './grid.js';
import type { Meaning, Role } from './vocabulary.js';

/** Excel's accounting formats also show a zero like this. */
const DASH = /^\p{Sc}?\s*[-–—]+\s*\p{Sc}?$/u;
const NO_DEMAND = /^(n\/a|none|any|any ?time|all day)$/i;
const OPTIONAL = /service|cost|address/i;
const DEMANDS = /window|^(Skills|Shift|Date|Profile|(Pickup|End) (l|coord))/i;

/** Whether a cell only says that there is nothing to say. In a limit, a dash may be no limit or zero, so it is not one. */
export function isPlaceholder({ text }: Cell, meaning: Meaning | undefined, role: Role): boolean {
  // The only columns that are read without a meaning are loads and capacities.
  if (meaning === undefined) return role === 'orders' && DASH.test(text);
  if (DEMANDS.test(meaning.title)) return DASH.test(text) || NO_DEMAND.test(text);
  return OPTIONAL.test(meaning.title) && DASH.test(text);
}
