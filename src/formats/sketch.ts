/** A message less its empty lists and defaults, which `fromJson` fills in. */
export type Sketch<T> = T extends object ? { readonly [Key in keyof T]?: Sketch<T[Key]> | undefined } : T;

/** Stands for "for ever" in a window's end or a limit on waiting, which must be finite. */
export const FOR_EVER = 1e30;
