import { getHeapStatistics } from 'node:v8';
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { DrayError } from '../base/errors.js';
import type { Field, FieldType, Layout, Message } from './layout.js';
import { append, numberList } from './lists.js';
import { Trail } from './trail.js';

const MEBIBYTE = 2 ** 20;

/** Two bytes on the wire can be a whole object in memory, so the size of a message does not bound its cost. */
export const DEFAULT_MAX_DECODED_BYTES = Math.min(1024 * MEBIBYTE, getHeapStatistics().heap_size_limit / 2);

/** Roughly what V8 spends on each. */
const OBJECT_BYTES = 48;
const FIELD_BYTES = 16;
const STRING_BYTES = 16;
const ELEMENT_BYTES = 12;

const WIRE_TYPES: Readonly<Record<FieldType, WireType>> = {
  int32: WireType.Varint,
  uint32: WireType.Varint,
  int64: WireType.Varint,
  uint64: WireType.Varint,
  bool: WireType.Varint,
  enum: WireType.Varint,
  float: WireType.Bit32,
  double: WireType.Bit64,
  string: WireType.LengthDelimited,
  message: WireType.LengthDelimited,
};

/**
 * Reads the protobuf wire format. ts-proto's decoders are not used for input: they let a field overrun its message,
 * drop a field of the wrong type and the first part of a message sent in two, and have no bound on memory.
 */
export function fromBinary(layout: Layout, bytes: Uint8Array, maxDecodedBytes: number): Message {
  return new Decoder(bytes, maxDecodedBytes).decode(layout);
}

class Decoder {
  private readonly reader: BinaryReader;
  private readonly trail = new Trail('');
  private spent = 0;

  constructor(
    bytes: Uint8Array,
    private readonly budget: number,
  ) {
    this.reader = new BinaryReader(bytes);
  }

  decode(layout: Layout): Message {
    try {
      return this.readMessage(layout, layout.create(), this.reader.len);
    } catch (error) {
      if (error instanceof DrayError || !(error instanceof Error)) throw error;
      const cause = error instanceof RangeError ? 'the data is cut short' : error.message;
      this.trail.report(`cannot be read as protobuf near byte ${Math.min(this.reader.pos, this.reader.len)}: ${cause}`);
      throw new DrayError('invalid', this.trail.faults());
    }
  }

  private readMessage(layout: Layout, message: Message, end: number): Message {
    const { reader, trail } = this;
    this.spend(OBJECT_BYTES + FIELD_BYTES * layout.fields.length);
    while (reader.pos < end) {
      const [number, wireType] = reader.tag();
      const field = layout.byNumber[number];
      if (field === undefined) {
        reader.skip(wireType, number);
        continue;
      }
      trail.enter(field.name, message);
      message[field.name] = field.repeated
        ? this.readElements(field, wireType, message[field.name] as unknown[], end)
        : this.readValue(field, wireType, end, field.message && message[field.name]);
      trail.leave();
    }
    this.checkWithin(end);
    return message;
  }

  /** A list of numbers may come packed or one by one, whichever its declaration says. Returns the longer list. */
  private readElements(field: Field, wireType: WireType, list: unknown[], end: number): unknown[] {
    if (wireType === WireType.LengthDelimited && wireType !== WIRE_TYPES[field.type]) {
      return this.readPacked(field, list, this.readEnd(end));
    }
    this.spend(ELEMENT_BYTES);
    this.trail.enter(list.length);
    const element = this.readValue(field, wireType, end);
    this.trail.leave();
    return append(list, element);
  }

  private readPacked(field: Field, earlier: unknown[], end: number): unknown[] {
    const { reader } = this;
    let list = earlier;
    if (field.type === 'float' && list.length === 0) {
      const count = (end - reader.pos) >>> 2;
      this.spend(count * ELEMENT_BYTES);
      const floats = numberList(count);
      for (let i = 0; i < count; i++) floats[i] = reader.float();
      list = floats;
    }
    while (reader.pos < end) list = this.readElements(field, WIRE_TYPES[field.type], list, end);
    this.checkWithin(end);
    return list;
  }

  /** A message that comes in several parts is merged into the `earlier` one. */
  private readValue(field: Field, wireType: WireType, end: number, earlier?: unknown): unknown {
    if (wireType !== WIRE_TYPES[field.type]) {
      throw new Error(`field ${field.number} is of type ${field.type}, but was sent with wire type ${wireType}`);
    }
    if (field.message === undefined) return this.readScalar(field.type);
    const message = (earlier as Message | undefined) ?? field.message.create();
    return this.readMessage(field.message, message, this.readEnd(end));
  }

  private readScalar(type: FieldType): unknown {
    const { reader } = this;
    switch (type) {
      case 'float':
        return reader.float();
      case 'string':
        return this.readString();
      case 'double':
        return reader.double();
      case 'bool':
        return reader.bool();
      case 'uint32':
        return reader.uint32();
      case 'int64':
        return toSafeInteger(Number(reader.int64()));
      case 'uint64':
        return toSafeInteger(Number(reader.uint64()));
      default:
        return reader.int32();
    }
  }

  private readString(): string {
    try {
      const text = this.reader.string(true);
      this.spend(STRING_BYTES + text.length);
      return text;
    } catch (error) {
      throw error instanceof TypeError ? new Error('the text is not UTF-8') : error;
    }
  }

  private readEnd(outerEnd: number): number {
    const end = this.reader.uint32() + this.reader.pos;
    if (end > outerEnd) throw new RangeError();
    return end;
  }

  private checkWithin(end: number): void {
    if (this.reader.pos > end) throw new RangeError();
  }

  private spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.budget) return;
    const limit = Math.floor(this.budget / MEBIBYTE);
    this.trail.report(`takes the message past the limit on decoded size, ${limit} MiB of memory`);
    throw new DrayError('exhausted', this.trail.faults());
  }
}

/** 64-bit fields are counts, and one beyond 2⁵³ can only mean "no limit". */
export function toSafeInteger(value: number): number {
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(value, Number.MAX_SAFE_INTEGER));
}
