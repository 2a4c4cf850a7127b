/** The names of a map's ways, one after another in UTF-8. A way's points and its name each begin at its entry. */
export interface WayNames {
  readonly pointStart: Int32Array;
  readonly textStart: Int32Array;
  readonly text: Uint8Array;
}

export function packNames(names: readonly string[], pointStart: Int32Array): WayNames {
  const textStart = new Int32Array(names.length + 1);
  names.forEach((name, way) => (textStart[way + 1] = textStart[way] + Buffer.byteLength(name)));
  const text = Buffer.alloc(textStart[names.length]);
  names.forEach((name, way) => text.write(name, textStart[way]));
  return { pointStart, textStart, text: new Uint8Array(text) };
}

/** The name of the way that a point is on; empty if it has none. */
export function nameAt({ pointStart, textStart, text }: WayNames, point: number): string {
  let way = 0;
  for (let after = pointStart.length - 1; after - way > 1;) {
    const middle = (way + after) >>> 1;
    if (pointStart[middle] <= point) way = middle;
    else after = middle;
  }
  return Buffer.from(text.subarray(textStart[way], textStart[way + 1])).toString();
}
