import { userInfo } from 'node:os';
import { DrayError, type Fault } from '../../base/errors.js';
import { readValue } from '../../base/settings/values.js';
import { suggest } from '../../base/suggest.js';
import { showValue } from '../../schema/trail.js';
import { PARAM_TYPES, type DefaultContext, type Param, type ParamOptions, type ParamType } from '../define/inputs.js';
import type { FlowDefinition } from '../define/types.js';
import { decodeValue, deepFreeze, encodeValue } from '../values.js';
import { attempting, messageOf } from './check.js';

const SCALARS = { string: 'string', int: 'integer', float: 'number', bool: 'boolean' } as const;

export type Values = Readonly<Record<string, unknown>>;

/** `maxStops`, `max_stops` and `max-stops` are one name. */
export function simplify(name: string): string {
  return name.toLowerCase().replaceAll(/[-_]/g, '');
}

export function flagOf(name: string): string {
  return `--${name
    .replaceAll(/(?<=[a-z\d])[A-Z]/g, '-$&')
    .replaceAll('_', '-')
    .toLowerCase()}`;
}

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return process.env.USER ?? 'unknown';
  }
}

/** Under their declared names. */
export function matchNames<T>(
  given: Readonly<Record<string, T>>,
  declared: readonly string[],
  noun: string,
  faults: Fault[],
): Map<string, T> {
  const matched = new Map<string, T>();
  for (const [name, value] of Object.entries(given)) {
    const match = declared.find((candidate) => simplify(candidate) === simplify(name));
    if (match === undefined)
      faults.push({
        path: flagOf(name),
        message: `is not a ${noun} of the flow; ${declared.length > 0 ? suggest(name, declared.map(flagOf)) : 'it has none'}`,
      });
    else if (value !== undefined) matched.set(match, value);
  }
  return matched;
}

export function defaultOf(
  { name: flowName }: FlowDefinition,
  parameterName: string,
  declared: ParamOptions<unknown>,
  config: unknown,
): Promise<unknown> {
  const context = { flowName, parameterName, user: userName(), config } as DefaultContext;
  const { default: usual } = declared;
  return attempting(flagOf(parameterName), 'has a default that failed', () =>
    typeof usual === 'function' ? usual(context) : usual,
  );
}

/** By its declaration, or else by the value that it has by default. */
export function typeOf({ type }: Param, usual: unknown): ParamType {
  if (type !== undefined || usual === undefined || typeof usual === 'string') return type ?? 'string';
  if (typeof usual === 'number') return Number.isInteger(usual) ? 'int' : 'float';
  return typeof usual === 'boolean' ? 'bool' : 'json';
}

export interface Defaults {
  /** Those that a deploy has fixed. The declared ones are then not asked for. */
  readonly frozen?: Values;
  /** For a deploy, after which each run may still give them. */
  readonly mayLackRequired?: boolean;
}

export async function resolveParams(
  flow: FlowDefinition,
  given: Values,
  config: unknown,
  { frozen, mayLackRequired }: Defaults = {},
): Promise<Values> {
  const declared = flow.params ?? {};
  const faults: Fault[] = [];
  const names = [...Object.keys(declared), ...Object.keys(flow.files ?? {})];
  for (const [at, name] of names.entries()) {
    if (!/^[a-z][\w-]*$/i.test(name))
      faults.push({ path: `params.${name}`, message: 'must have a name of letters, digits, hyphens and underscores' });
    if (names.map(simplify).indexOf(simplify(name)) < at)
      faults.push({ path: flagOf(name), message: 'is declared twice' });
  }
  const explicit = matchNames(given, Object.keys(declared), 'parameter', faults);
  const values: Record<string, unknown> = {};
  for (const [name, param] of Object.entries(declared)) {
    const path = flagOf(name);
    // A function is called only if its value, or its type, is needed.
    const usual = frozen
      ? frozen[name]
      : explicit.has(name) && param.type
        ? undefined
        : await defaultOf(flow, name, param, config);
    const type = typeOf(param, usual);
    const raw = explicit.has(name) ? explicit.get(name) : usual;
    if (!PARAM_TYPES.includes(type))
      faults.push({ path, message: `must have one of the types ${PARAM_TYPES.join(', ')}` });
    else if (raw !== undefined)
      values[name] = read(type, param, raw, explicit.has(name), (message) =>
        faults.push({ path, message, value: showValue(raw) }),
      );
    else if (param.required && !mayLackRequired) faults.push({ path, message: 'is required' });
  }
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return deepFreeze(decodeValue(encodeValue(values, 'params')) as Values);
}

function read(
  type: ParamType,
  { separator = ',' }: Param,
  raw: unknown,
  isExplicit: boolean,
  refuse: (message: string) => void,
): unknown {
  if (type === 'list') {
    if (typeof raw === 'string') return raw.split(separator).flatMap((item) => item.trim() || []);
    return Array.isArray(raw) && raw.every((item) => typeof item === 'string') ? raw : refuse('must be a list of text');
  }
  if (type === 'json') {
    try {
      return typeof raw === 'string' && isExplicit ? JSON.parse(raw) : raw;
    } catch (error) {
      return refuse(`must be JSON: ${messageOf(error)}`);
    }
  }
  const reading = readValue({ type: SCALARS[type], help: '' }, raw);
  return 'problem' in reading ? refuse(reading.problem) : reading.value;
}
