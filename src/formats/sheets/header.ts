import { findUnit, simplify } from './units.js';

const LONGEST_HEADER = 100;
const BRACKETED = /^([^([]+)[([]([^)\]]*)[)\]](.*)$/s;
/** Between words, whether they are written `window start`, `window_start` or `windowStart`. */
const WORD_BREAK = /[^\p{L}\p{M}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u;

/** One way to take a column's header apart. */
export interface Header {
  /** In lower case and without accents. */
  readonly words: readonly string[];
  /** What stands in brackets, or the unit at the end, as it was typed. */
  readonly unit?: string;
}

/** The readings of a header, most literal first: `Cost (per km)` is a name as a whole, but `Service min` has a unit. */
export function readingsOf(text: string): Header[] {
  if (text.length > LONGEST_HEADER) return [];
  const [, before, bracketed, after] = BRACKETED.exec(text) ?? [];
  const words = wordsOf(text);
  if (before !== undefined) return [{ words }, { words: wordsOf(`${before} ${after}`), unit: bracketed.trim() }];
  const endings = [3, 2, 1].filter((length) => length < words.length && findUnit(words.slice(-length).join('')));
  return [
    { words },
    ...endings.map((length) => ({
      words: words.slice(0, words.at(-length - 1) === 'in' ? -length - 1 : -length),
      unit: words.slice(-length).join(''),
    })),
  ];
}

function wordsOf(text: string): string[] {
  return text
    .replace(/\s#\s*$/, ' no')
    .split(WORD_BREAK)
    .map(simplify)
    .filter(Boolean);
}
