type Numbers = Uint8Array | Int32Array | Float32Array | Float64Array;

/** The array itself if it has that many cells, or else a longer copy with room to spare. */
export function withRoom<Array extends Numbers>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Array)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}

/** A copy that other threads can read as it is. */
export function sharedCopy<Array extends Numbers>(array: Array): Array {
  const copy = new (array.constructor as new (buffer: SharedArrayBuffer) => Array)(
    new SharedArrayBuffer(array.byteLength),
  );
  copy.set(array);
  return copy;
}

/** Items sorted by key: those of key `k` are `items[start[k]]` up to `items[start[k + 1]]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Groups the positions of `keys`, keeping their order. Those with a negative key are left out. */
export function groupByKey(keys: Int32Array, keyCount: number): Groups {
  const start = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) start[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice();
  const items = new Int32Array(start[keyCount]);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
  return { start, items };
}

export function membersOf({ start, items }: Groups, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}

/** Those of the typed arrays in a value, at any depth. */
export function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

/** Frees buffers now, where the collector might wait. Not for a thread that searches: see docs/architecture.md. */
export function discard(buffers: ArrayBuffer[]): void {
  const { port1, port2 } = new MessageChannel();
  port1.close();
  port2.close();
  port1.postMessage(undefined, buffers);
}
