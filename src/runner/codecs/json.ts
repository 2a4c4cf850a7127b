import { jsonLine } from '../../base/printable.js';
import { parseJson } from '../../formats/json.js';
import { DEFAULT_MAX_NESTING } from '../../formats/nesting.js';
import { requireText, type Decoder, type Encoder } from './codec.js';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export function jsonDecoder<Input = unknown>(): Decoder<Input> {
  return { decode: (bytes, name) => parseJson(requireText(bytes, name), DEFAULT_MAX_NESTING) as Input };
}

export function jsonEncoder(): Encoder {
  return { contentType: 'application/json', encode: (output) => jsonLine(output, keep) };
}

/** An output as the JSON encoder would have it, for the other encoders. */
export function toJson(output: unknown): Json {
  return JSON.parse(JSON.stringify(output, keep));
}

/** Keeps what `JSON.stringify` would turn into null or {}, or refuse. */
function keep(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return value > 0 ? '+inf' : value < 0 ? '-inf' : 'nan';
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set || ArrayBuffer.isView(value) ? Array.from(value as Iterable<unknown>) : value;
}
