import { setImmediate } from 'node:timers/promises';

const SLICE_BYTES = 4 << 20;

/** The bytes, where any worker can read them. A copy is made in slices, so that other calls are served meanwhile. */
export async function toSharedMemory(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes.buffer instanceof SharedArrayBuffer) return bytes;
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    if (at > 0) await setImmediate();
    shared.set(bytes.subarray(at, at + SLICE_BYTES), at);
  }
  return shared;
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
