// The bodies of Icepack's HTTP protocol, to and from our own encoded messages.
import { DrayError } from '../base/errors.js';
import { CachedModel, ProblemEnvelope, ProblemEnvelope_SubType as SubType } from '../gen/dray/icepack/v1/envelope.js';
import type { ModelKind } from '../models/model.js';
import { findIcepackModel, UPLOAD_ROUTE, UPLOAD_TYPE, wrongType } from '../models/icepack-names.js';
import { isObject } from '../schema/from-json.js';
import type { Schema } from '../schema/schema.js';
import { parseJson } from './json.js';
import { decodeText, fileError } from './text.js';

const BODY = 'body';
const ADDITIONS = ['progress', 'warnings', 'objectives', 'omissions', 'passes', 'history'];
/** The one key of an upload's JSON, by the name of its message. */
const UPLOAD_KEYS: Readonly<Record<string, string>> = { Model: 'model', TransitSet: 'transitSet' };

export interface IcepackBody {
  readonly bytes: Uint8Array;
  /** The base route that it was sent to. */
  readonly route: string;
  /** Absent, it is a protobuf envelope. */
  readonly json?: { readonly icepackType: string; readonly uploadName?: string; readonly maxNesting: number };
}

/** Gives the encoded request or upload, and the type that it was sent as. */
export function unwrap({ bytes, route, json }: IcepackBody): { bytes: Uint8Array; icepackType: string } {
  if (json === undefined) return openEnvelope(bytes, route);
  const { icepackType, uploadName, maxNesting } = json;
  const model = findIcepackModel(route, icepackType);
  const value = readObject(bytes, maxNesting);
  return { bytes: uploadName ? encodeUpload(model, uploadName, value) : encodeRequest(model, value), icepackType };
}

/** Without what we add unasked to a response, on which a strict JSON reader would fail. */
export function solutionJson({ response }: ModelKind, bytes: Uint8Array): string {
  const json = response.toJson(response.decode(bytes)) as Record<string, unknown>;
  const ours = response.layout.fields.filter(({ number }) => number >= 100).map(({ name }) => name);
  for (const name of ours) {
    const value = json[name];
    if (ADDITIONS.includes(name) || (Array.isArray(value) && value.length === 0)) delete json[name];
  }
  return JSON.stringify(json);
}

function openEnvelope(bytes: Uint8Array, route: string): { bytes: Uint8Array; icepackType: string } {
  const { type, subType = SubType.INPUT, content } = decode(ProblemEnvelope, bytes, 'ProblemEnvelope', route);
  if (type === undefined) throw fileError('type', 'is required in the ProblemEnvelope');
  if (subType !== SubType.INPUT) throw fileError('subType', 'must be INPUT', SubType[subType] ?? subType);
  if (content === undefined) throw fileError('content', 'is required in the ProblemEnvelope');
  if (route !== UPLOAD_ROUTE) {
    findIcepackModel(route, type);
    return { bytes: content, icepackType: type };
  }
  if (type !== UPLOAD_TYPE) throw wrongType(route, type, [UPLOAD_TYPE]);
  // A CachedTransitSet is the same on the wire.
  const { model } = decode(CachedModel, content, 'CachedModel or CachedTransitSet', route);
  if (model === undefined) throw fileError('content', 'must hold a model or a transit set');
  return { bytes: model, icepackType: type };
}

function decode<T>(type: { decode(bytes: Uint8Array): T }, bytes: Uint8Array, name: string, route: string): Partial<T> {
  try {
    return type.decode(bytes);
  } catch {
    throw fileError(BODY, `does not hold a protobuf ${name}; JSON goes to ${route}/<type>`);
  }
}

function readObject(bytes: Uint8Array, maxNesting: number): Record<string, unknown> {
  // A TextDecoder refuses shared memory.
  const file = decodeText(new Uint8Array(bytes), BODY);
  if (file === undefined) throw fileError(BODY, 'is not JSON; protobuf goes to the route without the type');
  if (file.text.trim() === '') throw fileError(BODY, 'is empty');
  const json = parseJson(file, maxNesting);
  if (!isObject(json)) throw fileError(BODY, 'must hold one object', json);
  return json;
}

function encodeRequest({ request: schema, icepack }: ModelKind, json: object): Uint8Array {
  const request = schema.fromJson(json);
  if ('model' in request && isObject(request.model)) icepack?.completeModel?.(request.model);
  return schema.encode(request);
}

function encodeUpload({ uploads, icepack }: ModelKind, name: string, json: Record<string, unknown>): Uint8Array {
  const key = UPLOAD_KEYS[name];
  const stray = Object.keys(json).find((other) => other !== key);
  if (stray !== undefined) throw fileError(BODY, `must have just the key "${key}"`, stray);
  const upload = readAt(key, uploads[name], json[key]);
  if (name === 'Model') icepack?.completeModel?.(upload);
  return uploads[name].encode(upload);
}

function readAt(key: string, schema: Schema<object>, json: unknown): object {
  try {
    return schema.fromJson(json);
  } catch (error) {
    if (!(error instanceof DrayError)) throw error;
    const faults = error.faults.map((fault) => ({ ...fault, path: fault.path ? `${key}.${fault.path}` : key }));
    throw new DrayError(error.code, faults);
  }
}
