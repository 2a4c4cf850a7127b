import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 64;

/** Advice for a word that is not among the known ones: the nearest if one is near, otherwise all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const like = nearest(word, known);
  return like === undefined ? `expected one of ${known.join(', ')}` : `did you mean "${like}"?`;
}

/** Undefined if none is near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = simplify(word.slice(0, MAX_COMPARED_LENGTH));
  const [best] = known
    .map((candidate) => ({ candidate, unlikeness: unlikeness(typed, simplify(candidate)) }))
    .sort((a, b) => a.unlikeness - b.unlikeness);
  return best !== undefined && best.unlikeness <= 0.5 ? best.candidate : undefined;
}

function simplify(word: string): string {
  return word.toLowerCase().replaceAll(/[\s_-]/g, '');
}

/** From 0 for the same word to 1. An abbreviation, such as "lat" for "latitude", counts as near. */
function unlikeness(typed: string, candidate: string): number {
  const share = distance(typed, candidate) / Math.max(typed.length, candidate.length);
  return typed.length >= 3 && candidate.includes(typed) ? share / 2 : share;
}
