// The proto3 messages as people write and read them, with the names that their .proto files give.
// A map's value that is a message of one field is written as just that field.
import {
  ScalarType,
  createFileRegistry,
  fromBinary,
  type DescField,
  type DescMessage,
  type Registry,
} from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { spellNumber } from '../base/spell-number.js';
import { suggest } from '../base/suggest.js';
import { DESCRIPTOR_SET_BASE64 } from '../gen/descriptor-set.js';
import { isObject } from './from-json.js';
import type { Message } from './layout.js';

const TIMESTAMP = 'google.protobuf.Timestamp';
const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/i;

export type Path = readonly (string | number)[];

/** Where JSON comes from. */
export interface Source {
  report(path: Path, message: string, value?: unknown): void;
  /** A number as it was typed. */
  sourceOf(path: Path): string | undefined;
}

let registry: Registry | undefined;

function describe(typeName: string): DescMessage {
  registry ??= createFileRegistry(fromBinary(FileDescriptorSetSchema, Buffer.from(DESCRIPTOR_SET_BASE64, 'base64')));
  return registry.getMessage(typeName)!;
}

/** Bytes are left out. */
export function toPlainJson(typeName: string, message: object): Message {
  const fields = describe(typeName).fields.filter(({ scalar }) => scalar !== ScalarType.BYTES);
  return Object.fromEntries(
    fields.map((field) => [field.name, writeField(field, (message as Message)[field.localName])]),
  );
}

function writeField(field: DescField, value: unknown): unknown {
  const writeOne = (one: unknown): unknown => {
    if (typeof one === 'number') return spellNumber(one);
    if (one === undefined || field.message === undefined || field.message.typeName === TIMESTAMP) return one;
    const json = toPlainJson(field.message.typeName, one as object);
    return isBare(field) ? Object.values(json)[0] : json;
  };
  if (field.fieldKind === 'list') return (value as unknown[]).map(writeOne);
  return field.fieldKind === 'map' ? mapValues(value as Message, writeOne) : writeOne(value);
}

/** Gives just the fields that are there, which may be in camel case too. `others` are keys that the caller reads. */
export function fromPlainJson(
  typeName: string,
  json: unknown,
  source: Source,
  path: Path = [],
  others: readonly string[] = [],
): Message {
  const { fields } = describe(typeName);
  const message: Message = {};
  if (!isObject(json)) source.report(path, 'must be an object', json);
  for (const [key, value] of Object.entries(isObject(json) ? json : {})) {
    const field = fields.find(({ name, localName }) => key === name || key === localName);
    if (field) message[field.localName] = readField(field, value, source, [...path, key]);
    else if (!others.includes(key))
      source.report(
        [...path, key],
        `is not a known field; ${suggest(key, [...fields.map(({ name }) => name), ...others])}`,
      );
  }
  return message;
}

function readField(field: DescField, json: unknown, source: Source, path: Path): unknown {
  if (json === undefined || json === null) return undefined;
  const readOne = (one: unknown, ...steps: Path): unknown => {
    const [{ message }, at] = [field, [...path, ...steps]];
    if (message === undefined) return readScalar(field.scalar!, one, source, at);
    if (message.typeName === TIMESTAMP) return readTime(one, source, at);
    if (isBare(field)) return { [message.fields[0].localName]: readField(message.fields[0], one, source, at) };
    return fromPlainJson(message.typeName, one, source, at);
  };
  if (field.fieldKind === 'list')
    return Array.isArray(json)
      ? Array.from(json, (one, at) => readOne(one, at))
      : source.report(path, 'must be a list', json);
  if (field.fieldKind === 'map')
    return isObject(json) ? mapValues(json, readOne) : source.report(path, 'must be an object', json);
  return readOne(json);
}

function readScalar(type: ScalarType, json: unknown, source: Source, path: Path): unknown {
  const refuse = (expected: string): void => source.report(path, `must be ${expected}`, json ?? null);
  if (type === ScalarType.STRING) {
    if (typeof json === 'number') return source.sourceOf(path) ?? String(json);
    return typeof json === 'string' || typeof json === 'boolean' ? String(json) : refuse('text');
  }
  if (type === ScalarType.BOOL) return typeof json === 'boolean' ? json : refuse('true or false');
  if (type === ScalarType.DOUBLE) return typeof json === 'number' ? json : refuse('a number');
  return typeof json === 'number' && json === json >>> 0 ? json : refuse(`a whole number from 0 to ${2 ** 32 - 1}`);
}

function readTime(json: unknown, source: Source, path: Path): unknown {
  const [text, day] = (typeof json === 'string' && RFC_3339.exec(json)) || [];
  if (text && new Date(day).toJSON()?.startsWith(day) && new Date(text).toJSON()) return new Date(text);
  return source.report(path, 'must be a time with its zone, such as 2026-03-01T14:00:00Z', json);
}

function isBare(field: DescField): boolean {
  return field.fieldKind === 'map' && field.message?.fields.length === 1;
}

function mapValues(map: Message, convert: (value: unknown, key: string) => unknown): Message {
  return Object.fromEntries(Object.entries(map).map(([key, value]) => [key, convert(value, key)]));
}
