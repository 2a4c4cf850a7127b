import { setImmediate } from 'node:timers/promises';

const SLICE_BYTES = 4 << 20;

/** The bytes, where any worker can read them. */
export function toSharedMemory(bytes: Uint8Array): Promise<Uint8Array> {
  return joinInSharedMemory([bytes]);
}

export async function joinInSharedMemory(parts: readonly Uint8Array[]): Promise<Uint8Array> {
  if (parts.length === 1 && parts[0].buffer instanceof SharedArrayBuffer) return parts[0];
  const shared = new Uint8Array(new SharedArrayBuffer(parts.reduce((sum, { length }) => sum + length, 0)));
  let at = 0;
  for await (const slice of inSlices(parts)) {
    shared.set(slice, at);
    at += slice.length;
  }
  return shared;
}

/** Gives the bytes a few megabytes at a time, and lets other calls be served in between. */
export async function* inSlices(parts: readonly Uint8Array[]): AsyncGenerator<Uint8Array> {
  let sinceRest = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length; at += SLICE_BYTES) {
      if (sinceRest >= SLICE_BYTES) sinceRest = await setImmediate(0);
      const slice = part.subarray(at, at + SLICE_BYTES);
      sinceRest += slice.length;
      yield slice;
    }
  }
}

/** A busy worker reads no messages, so it polls this instead. */
export function createFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

export function raise(flag: Int32Array): void {
  Atomics.store(flag, 0, 1);
}

export function isRaised(flag: Int32Array): boolean {
  return Atomics.load(flag, 0) === 1;
}
