import { DrayError } from '../base/errors.js';
import { isObject } from '../schema/from-json.js';
import type { Schema } from '../schema/schema.js';
import { parseJson } from './json.js';
import { DEFAULT_MAX_NESTING } from './nesting.js';
import { parseTextFormat } from './text-format.js';
import { decodeText, fileError, strayControlError } from './text.js';

/** Reads one type of message as JSON, text format or binary, which it tells from the content. With `model`, a text may hold just that field of it. */
export function readMessage<T extends object>(
  schema: Schema<T>,
  bytes: Uint8Array,
  sourceName: string,
  maxNesting = DEFAULT_MAX_NESTING,
  model?: Schema<object>,
): T {
  const file = decodeText(bytes, sourceName);
  if (file === undefined) return fromBinary(schema, bytes, sourceName);
  if (file.text.trim() === '') throw file.error(undefined, 'is empty');
  const json = /^\s*([{[]|\/[/*])/.test(file.text)
    ? parseJson(file, maxNesting)
    : parseTextFormat(file, new Map([...schema.layout.byName, ...(model?.layout.byName ?? [])]), maxNesting);
  if (!isObject(json)) throw fileError(sourceName, 'must hold one object, a request', json);
  return model && isBareModel(json, schema, model)
    ? { ...schema.fromJson({}), model: model.fromJson(json) }
    : schema.fromJson(json);
}

/** Goes by the majority of the keys, so that a misspelt one is reported against the type that was meant. */
export function isBareModel(
  json: object,
  request: Pick<Schema<object>, 'layout'>,
  model: Pick<Schema<object>, 'layout'>,
): boolean {
  const known = ({ layout }: typeof model): number => Object.keys(json).filter((key) => layout.byName.has(key)).length;
  return known(model) > known(request);
}

function fromBinary<T extends object>(schema: Schema<T>, bytes: Uint8Array, sourceName: string): T {
  try {
    return schema.decode(bytes);
  } catch (error) {
    if (!(error instanceof DrayError) || error.code !== 'invalid') throw error;
    const neither = { path: sourceName, message: 'is neither text nor a binary request' };
    throw strayControlError(bytes, sourceName) ?? new DrayError('invalid', [neither, ...error.faults]);
  }
}
