/**
 * Lets V8 compile the search for one problem, which gives a tenth to a half more steps a second.
 *
 * Reading `this.next[i]` takes some ten instructions, as V8 must load the array, check its kind and find its length and
 * its data. But it takes a value on a prototype for a constant, and with it every field reached from there that is
 * never reassigned. The access then takes three, and tests for features that the problem lacks vanish. So each hot
 * part of the search hands its references to a prototype of its own, for as long as the search lasts.
 *
 * This changes speed and nothing else. All searches on a thread use the same prototypes, or V8 would see ever more
 * kinds of object, and so only one search at a time can have them.
 */

type Fields = Record<string, unknown>;

/** By class prototype: the prototype under it that holds one instance's references. */
const holders = new Map<object, Fields>();
let current: { readonly taken: Set<Fields>; readonly recompiles: boolean } | undefined;

/**
 * Makes `specialised` take effect until the function returned is called, after which those parts must not be used.
 * Compiling anew takes a tenth of a second or so, which a brief search does better without.
 */
export function beginSpecialising(recompiles: boolean): () => void {
  if (current !== undefined) return () => undefined;
  const { taken } = (current = { taken: new Set<Fields>(), recompiles });
  return () => {
    for (const holder of taken) for (const key of Object.keys(holder)) holder[key] = undefined;
    current = undefined;
  };
}

/** Stands in for an object that has just been made, and that nothing else refers to yet. */
export function specialised<Part extends object>(part: Part): Part {
  const prototype = Object.getPrototypeOf(part) as object;
  const holder = holders.get(prototype) ?? (Object.create(prototype) as Fields);
  if (current === undefined || current.taken.has(holder)) return part;
  holders.set(prototype, holder);
  current.taken.add(holder);

  const standIn = Object.create(holder) as Fields;
  for (const [key, value] of Object.entries(part)) {
    const isReference = typeof value === 'object';
    // A property that is overwritten stops being a constant; one that is added afresh is one again.
    if (isReference && current.recompiles) delete holder[key];
    (isReference ? holder : standIn)[key] = value;
  }
  return standIn as Part;
}
