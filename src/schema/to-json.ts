import type { Field, Layout, Message } from './layout.js';

/** Every decimal of this many digits survives a trip through a float, and every float survives one of three more. */
const FLOAT_DIGITS = 6;
const LARGEST_EXACT_INTEGER = 2 ** 24;

/** Fields come in the schema's order. Absent ones are left out; empty lists are not. */
export function toJson(layout: Layout, message: Message): Message {
  const json: Message = {};
  for (const field of layout.fields) {
    const value = message[field.name];
    if (value === undefined) continue;
    json[field.name] = field.repeated
      ? (value as unknown[]).map((element) => writeValue(field, element))
      : writeValue(field, value);
  }
  return json;
}

function writeValue(field: Field, value: unknown): unknown {
  if (field.message !== undefined) return toJson(field.message, value as Message);
  if (typeof value !== 'number') return value;
  if (field.type === 'enum') return field.enumNames.get(value) ?? value;
  const number = field.type === 'float' ? shortestFloat(value) : value;
  return Number.isFinite(number) ? number : String(number);
}

/** The number with the fewest digits that is the same 32-bit float: 0.1 rather than 0.10000000149011612. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  if (Number.isInteger(float) && Math.abs(float) <= LARGEST_EXACT_INTEGER) return float;
  for (let digits = FLOAT_DIGITS; digits <= FLOAT_DIGITS + 3; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
  return float;
}
