import type { BinaryWriter } from '@bufbuild/protobuf/wire';
import type { Fault } from '../base/errors.js';
import { DEFAULT_MAX_DECODED_BYTES, fromBinary } from './from-binary.js';
import { fromJson } from './from-json.js';
import { layoutOf, type Layout, type Message, type MessageName } from './layout.js';
import { missingFields } from './missing-fields.js';
import { toJson } from './to-json.js';
import { Writer, type FloatOverflow } from './writer.js';

/** The part of ts-proto's generated code that is used. */
interface Encoder<T> {
  encode(message: T, writer: BinaryWriter): BinaryWriter;
}

/** One type of message, in and out of bytes and JSON. What is read has its declared defaults, and 32-bit floats. */
export class Schema<T extends object> {
  readonly layout: Layout;

  constructor(
    name: MessageName,
    private readonly encoder: Encoder<T>,
    private readonly overflow: FloatOverflow = 'refuse',
  ) {
    this.layout = layoutOf(name);
  }

  /** Absent `required` fields are left undefined, for `missingFields` to report along with the model's other faults. */
  decode(bytes: Uint8Array, maxDecodedBytes = DEFAULT_MAX_DECODED_BYTES): T {
    return fromBinary(this.layout, bytes, maxDecodedBytes) as T;
  }

  encode(value: T): Uint8Array {
    try {
      // `BinaryWriter` has private fields, so nothing else can be declared to implement it.
      return this.encoder.encode(value, new Writer(this.overflow) as unknown as BinaryWriter).finish();
    } catch (error) {
      // The writer does not know which field it choked on. This does, and throws if the value is to blame.
      this.fromJson(value);
      throw error;
    }
  }

  /** Absent `required` fields and unknown enum numbers. `path` is that of `value` itself, and may be empty. */
  missingFields(value: T, path: string): Fault[] {
    return missingFields(this.layout, value as Message, path);
  }

  /** Refuses unknown keys and wrong types, all at once. A message built in code is valid input, and is copied. */
  fromJson(json: unknown): T {
    return fromJson(this.layout, json) as T;
  }

  toJson(value: T): unknown {
    return toJson(this.layout, value as Message);
  }
}
