/** Zeros in memory that other threads read as it is, where they would get a copy of any other array. */
export function sharedFloats(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));
}
