const INITIAL_SIZE = 1024;
const MAX_VARINT_BYTES = 10;
const ONE_BYTE_LIMIT = 0x80;

/** What to do with a finite number that is too large for a 32-bit float. */
export type FloatOverflow = 'refuse' | 'infinity';

/**
 * The part of `BinaryWriter` that ts-proto's encoders call for our field types, at over twice its speed.
 * Every streamed plan is encoded in time taken from the search.
 */
export class Writer {
  private bytes = Buffer.alloc(INITIAL_SIZE);
  private view = new DataView(this.bytes.buffer);
  private size = INITIAL_SIZE;
  private position = 0;
  private readonly openLengths: number[] = [];

  constructor(private readonly overflow: FloatOverflow) {}

  /** The bytes own their buffer, so posting them to another thread copies nothing else. */
  finish(): Uint8Array {
    return new Uint8Array(this.bytes.subarray(0, this.position));
  }

  uint32(value: number): this {
    if (value >>> 0 !== value) throw new RangeError(`${value} is not a uint32`);
    this.reserve(MAX_VARINT_BYTES);
    let rest = value;
    for (; rest >= ONE_BYTE_LIMIT; rest >>>= 7) this.bytes[this.position++] = rest | ONE_BYTE_LIMIT;
    this.bytes[this.position++] = rest;
    return this;
  }

  int32(value: number): this {
    if ((value | 0) !== value) throw new RangeError(`${value} is not an int32`);
    return value >= 0 ? this.uint32(value) : this.int64(value);
  }

  int64(value: number): this {
    if (!(Math.abs(value) < 2 ** 63)) throw new RangeError(`${value} is not an int64`);
    return this.longVarint(BigInt.asUintN(64, BigInt(value)));
  }

  uint64(value: number): this {
    if (!(value >= 0 && value < 2 ** 64)) throw new RangeError(`${value} is not a uint64`);
    return this.longVarint(BigInt(value));
  }

  bool(value: boolean): this {
    return this.uint32(value ? 1 : 0);
  }

  float(value: number): this {
    if (!Number.isFinite(Math.fround(value)) && Number.isFinite(value) && this.overflow === 'refuse') {
      throw new RangeError(`${value} does not fit a float`);
    }
    this.reserve(4);
    this.view.setFloat32(this.position, value, true);
    this.position += 4;
    return this;
  }

  double(value: number): this {
    this.reserve(8);
    this.view.setFloat64(this.position, value, true);
    this.position += 8;
    return this;
  }

  string(value: string): this {
    if (typeof value !== 'string') throw new TypeError('not a string');
    if (value.length < ONE_BYTE_LIMIT && this.tryAscii(value)) return this;
    const length = Buffer.byteLength(value);
    this.uint32(length).reserve(length);
    this.position += this.bytes.write(value, this.position);
    return this;
  }

  /** Opens a part whose length comes first. One byte is left for that, which is nearly always enough. */
  fork(): this {
    this.reserve(1);
    this.openLengths.push(this.position++);
    return this;
  }

  join(): this {
    const start = this.openLengths.pop()!;
    const length = this.position - start - 1;
    if (length < ONE_BYTE_LIMIT) {
      this.bytes[start] = length;
      return this;
    }
    const lengthBytes = Math.ceil((32 - Math.clz32(length)) / 7);
    this.reserve(MAX_VARINT_BYTES);
    this.bytes.copyWithin(start + lengthBytes, start + 1, this.position);
    this.position = start;
    this.uint32(length);
    this.position += length;
    return this;
  }

  /** For a short id, a loop is quicker than a call into Node. */
  private tryAscii(value: string): boolean {
    this.reserve(value.length + 1);
    const { bytes } = this;
    let position = this.position;
    bytes[position++] = value.length;
    for (let i = 0; i < value.length; i++) {
      const code = value.charCodeAt(i);
      if (code >= ONE_BYTE_LIMIT) return false;
      bytes[position++] = code;
    }
    this.position = position;
    return true;
  }

  private longVarint(value: bigint): this {
    this.reserve(MAX_VARINT_BYTES);
    let rest = value;
    for (; rest >= ONE_BYTE_LIMIT; rest >>= 7n) this.bytes[this.position++] = Number(rest & 0x7fn) | ONE_BYTE_LIMIT;
    this.bytes[this.position++] = Number(rest);
    return this;
  }

  private reserve(count: number): void {
    if (this.position + count > this.size) this.grow(2 * (this.position + count));
  }

  private grow(size: number): void {
    const bytes = Buffer.alloc(size);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.size = size;
  }
}
