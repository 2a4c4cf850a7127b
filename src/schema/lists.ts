/** V8 makes a hash table of an array that is given a greater length at once. */
const MAX_PRESIZED_LENGTH = 2 ** 25;

/** A list for `length` numbers, to be filled in order. Sizing it first saves copying a matrix as it grows. */
export function numberList(length: number): number[] {
  const list: number[] = [];
  list.length = Math.min(length, MAX_PRESIZED_LENGTH);
  return list;
}

/** Use the list returned. Most lists in a model hold one or two things, for which `push` would reserve 17 places. */
export function append<T>(list: T[], element: T): T[] {
  if (list.length === 0) return [element];
  if (list.length === 1) return [list[0], element];
  list.push(element);
  return list;
}
