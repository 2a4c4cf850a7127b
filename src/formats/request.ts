import { DrayError } from '../base/errors.js';
import type { SolveRequest } from '../gen/dray/routing/v1/service.js';
import { DEFAULT_MODEL_LIMITS, type ModelLimits } from '../models/model.js';
import { isObject } from '../schema/from-json.js';
import { modelSchema, solveRequestSchema } from '../schema/routing.js';
import type { Instance, Rounding } from './benchmarks/instance.js';
import { readLiLim, readSartoriBuriol } from './benchmarks/pickup-delivery.js';
import { toRequest } from './benchmarks/to-request.js';
import { readVrplib } from './benchmarks/vrplib.js';
import { parseJson } from './json.js';
import { isBareModel } from './message.js';
import { DEFAULT_MAX_NESTING } from './nesting.js';
import { parseTextFormat } from './text-format.js';
import { decodeText, fileError, strayControlError, type TextFile } from './text.js';

export { ROUNDINGS, type Rounding } from './benchmarks/instance.js';

export interface ReadOptions {
  /** For benchmark files with coordinates. By default, the convention of the file's family. */
  readonly rounding?: Rounding | undefined;
  /** The deepest that JSON or text format may nest. */
  readonly maxNesting?: number | undefined;
  /** An unlimited fleet is made no larger than `maxVehicles`. */
  readonly limits?: ModelLimits | undefined;
}

type TextKind = 'json' | 'text-format' | 'vrplib' | 'li-lim' | 'sartori-buriol';

/** The first that matches wins. Each is tried on the start of the file, less blank lines and comments. */
const SIGNS: readonly (readonly [TextKind, RegExp])[] = [
  ['json', /^([{[]|\/[/*])/],
  ['text-format', /^([a-z]\w*\s*(:\s*)?[{<[]|(modelID|solveType|now)\s*:)/],
  ['sartori-buriol', /^[ \t]*(SIZE\s*:|NODES[ \t]*$)/im],
  ['vrplib', /^[ \t]*((NAME|DIMENSION|EDGE_WEIGHT_TYPE)\s*:|\w+_SECTION\b)/im],
  ['li-lim', /^[\d.]+[ \t]+[\d.]+[ \t]+[\d.]+[ \t]*\n/],
  ['text-format', /^[a-z]\w*\s*:/],
];
const SNIFFED_CHARACTERS = 8192;

/** A request and a bare model have no field name in common, so either can be parsed before it is known which it is. */
const TOP_LEVEL_FIELDS = new Map([...solveRequestSchema.layout.byName, ...modelSchema.layout.byName]);

/** Reads a request in any format that Dray knows, which it tells from the content. `sourceName` is for errors. */
export function readRequest(bytes: Uint8Array, sourceName: string, options: ReadOptions = {}): SolveRequest {
  const { rounding, maxNesting = DEFAULT_MAX_NESTING, limits = DEFAULT_MODEL_LIMITS } = options;
  const file = decodeText(bytes, sourceName);
  const fromCoordinates = (instance: Instance): SolveRequest => {
    if (!('points' in instance.legs)) refuseRounding(sourceName, rounding);
    return toRequest(instance);
  };
  if (file === undefined) {
    refuseRounding(sourceName, rounding);
    return fromBinary(bytes, sourceName);
  }
  switch (kindOf(file)) {
    case 'json':
      refuseRounding(sourceName, rounding);
      return fromJson(parseJson(file, maxNesting), sourceName);
    case 'text-format':
      refuseRounding(sourceName, rounding);
      return fromJson(parseTextFormat(file, TOP_LEVEL_FIELDS, maxNesting), sourceName);
    case 'vrplib':
      return fromCoordinates(readVrplib(file, rounding, limits.maxVehicles));
    case 'li-lim':
      return fromCoordinates(readLiLim(file, rounding));
    case 'sartori-buriol':
      return fromCoordinates(readSartoriBuriol(file, limits.maxVehicles));
  }
}

function kindOf(file: TextFile): TextKind {
  const start = file.text.search(/^[^\S\n\u2028\u2029]*[^\s#]/m);
  if (start === -1) throw file.error(undefined, 'is empty');
  const head = file.text.slice(start, start + SNIFFED_CHARACTERS).trimStart();
  const sign = SIGNS.find(([, pattern]) => pattern.test(head));
  if (sign) return sign[0];
  throw file.errorAt(
    start,
    'expected a request or a model (as JSON, text format or binary), VRPLIB, Li and Lim, Sartori and Buriol, or with --fleet a sheet of orders',
    head.split('\n')[0],
  );
}

function refuseRounding(sourceName: string, rounding: Rounding | undefined): void {
  if (rounding === undefined) return;
  throw fileError(sourceName, 'states its own distances, so it takes no rounding', rounding);
}

function fromJson(json: unknown, sourceName: string): SolveRequest {
  if (!isObject(json)) throw fileError(sourceName, 'must hold one object, a request or a model', json);
  if (!isBareModel(json, solveRequestSchema, modelSchema)) return solveRequestSchema.fromJson(json);
  return { ...solveRequestSchema.fromJson({}), model: modelSchema.fromJson(json) };
}

/** The wire names no type, but a model cannot be read as a request: its vehicles fall on `solveType`, a number. */
function fromBinary(bytes: Uint8Array, sourceName: string): SolveRequest {
  const request = attempt(() => solveRequestSchema.decode(bytes));
  if (!(request instanceof DrayError)) return request;
  const model = attempt(() => modelSchema.decode(bytes));
  if (!(model instanceof DrayError)) return { ...solveRequestSchema.fromJson({}), model };
  const strayControl = strayControlError(bytes, sourceName);
  if (strayControl) throw strayControl;
  throw new DrayError('invalid', [
    { path: sourceName, message: 'is neither text nor a binary request or model' },
    ...request.faults.map((fault) => ({ ...fault, message: `as a request, ${fault.message}` })),
    ...model.faults.map((fault) => ({ ...fault, message: `as a model, ${fault.message}` })),
  ]);
}

function attempt<T>(decode: () => T): T | DrayError {
  try {
    return decode();
  } catch (error) {
    if (error instanceof DrayError && error.code === 'invalid') return error;
    throw error;
  }
}
