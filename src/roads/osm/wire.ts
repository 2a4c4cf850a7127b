import { Unreadable } from './elements.js';

const WIRE_TYPES = { varint: 0, fixed64: 1, bytes: 2, fixed32: 5 };

/** Reads Protocol Buffers. The libraries either check no bounds or make a BigInt of each id, and a map has billions. */
export class Wire {
  private type = WIRE_TYPES.varint;

  constructor(
    private readonly buffer: Buffer,
    private at = 0,
    private readonly end = buffer.length,
  ) {}

  get hasMore(): boolean {
    return this.at < this.end;
  }

  /** The number of the next field, which must then be read or skipped. */
  field(): number {
    const key = this.varint();
    this.type = key & 7;
    return Math.floor(key / 8);
  }

  /** Exact up to 2^53. */
  varint(): number {
    for (let value = 0, factor = 1; factor < 2 ** 70; factor *= 128) {
      const byte = this.buffer[this.advance(1)];
      value += (byte & 127) * factor;
      if (byte < 128) return value;
    }
    throw new Unreadable('a number is too long');
  }

  /** A plain `int64`, which takes ten bytes if it is negative. */
  integer(): number {
    const first = this.at;
    const value = this.varint();
    if (value < 2 ** 63) return value;
    let complement = 0;
    for (let i = 8; i >= 0; i--) complement = complement * 128 + (~this.buffer[first + i] & 127);
    return -complement - 1;
  }

  zigzag(): number {
    const value = this.varint();
    const half = Math.floor(value / 2);
    return value === 2 * half ? half : -half - 1;
  }

  /** A message within this one, or a packed list. */
  nested(): Wire {
    const first = this.passBytes();
    return new Wire(this.buffer, first, this.at);
  }

  bytes(): Buffer {
    return this.buffer.subarray(this.passBytes(), this.at);
  }

  text(): string {
    return this.buffer.toString('utf8', this.passBytes(), this.at);
  }

  skip(): void {
    if (this.type === WIRE_TYPES.varint) this.varint();
    else if (this.type === WIRE_TYPES.fixed64) this.advance(8);
    else if (this.type === WIRE_TYPES.fixed32) this.advance(4);
    else this.passBytes();
  }

  private passBytes(): number {
    if (this.type !== WIRE_TYPES.bytes) throw new Unreadable('a field is of the wrong type');
    return this.advance(this.varint());
  }

  /** Returns where it stood before. */
  private advance(length: number): number {
    if (length > this.end - this.at) throw new Unreadable('a field or a list ends too soon');
    this.at += length;
    return this.at - length;
  }
}

export const EMPTY = new Wire(Buffer.alloc(0));
