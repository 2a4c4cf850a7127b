import { DrayError, type Fault } from '../base/errors.js';
import { remembered } from '../base/memo.js';
import { OptionTable } from '../base/settings/table.js';
import { formatValue, readValue } from '../base/settings/values.js';
import { suggest } from '../base/suggest.js';
import { solverOptions } from '../formats/apps/solver-options.js';
import type { OptionSpec, Version } from '../gen/dray/apps/v1/apps.js';
import { showValue } from '../schema/trail.js';

export const BUILT_IN = 'built-in';
export const OPTION_NAME = {
  pattern: /^[a-z][\w.-]{0,99}$/i,
  rule: 'must be up to 100 letters, digits, dots, hyphens or underscores, and begin with a letter',
};
/** Each run's row holds its options, and a system takes only so much as arguments. */
const MOST_CHARACTERS = 16_384;
const TYPES = { string: 'string', bool: 'boolean', int: 'integer', float: 'number' } as const;

export type Options = Record<string, string>;
type Reading = { readonly value: string } | { readonly problem: string };
type Reader = (name: string, text: string) => Reading & { readonly name?: string };

/** The options as the version takes them. Throws with every fault. */
export function checkOptions(version: Version, options: Options): Options {
  const read = version.manifest!.type === BUILT_IN ? solverReader(version.appId) : programReader(version);
  const checked: Options = {};
  const faults: Fault[] = [];
  for (const [name, text] of Object.entries(options)) {
    const reading = OPTION_NAME.pattern.test(name)
      ? read(name, text)
      : { problem: `has a name that ${OPTION_NAME.rule}` };
    const path = OPTION_NAME.pattern.test(name) ? `options.${name}` : `options[${showValue(name)}]`;
    if ('problem' in reading) faults.push({ path, message: reading.problem, value: showValue(text) });
    else checked[reading.name ?? name] = reading.value;
  }
  if (Object.entries(options).flat().join('').length > MOST_CHARACTERS)
    faults.push({
      path: 'options',
      message: `must have at most ${MOST_CHARACTERS} characters in all; send more as input`,
    });
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return checked;
}

/** All that a run gets. Later layers win over earlier ones, and any over the manifest. */
export function mergeOptions(version: Version, ...layers: readonly Options[]): Options {
  const { type, options: specs } = version.manifest!;
  // A solver's defaults must not replace what its input says.
  const defaults = type === BUILT_IN ? [] : specs.filter((spec) => spec.default !== undefined);
  const merged: Options = Object.fromEntries(defaults.map((spec) => [spec.name, spec.default!]));
  for (const layer of layers) Object.assign(merged, checkOptions(version, layer));
  const missing = specs.filter(({ name, required }) => required && !Object.hasOwn(merged, name));
  if (missing.length === 0) return merged;
  throw new DrayError(
    'invalid',
    missing.map(({ name }) => ({ path: `options.${name}`, message: 'is required' })),
  );
}

/** A number or a truth value comes back in its plainest spelling. */
export function readOption({ optionType, min, max, step, values }: OptionSpec, text: string): Reading {
  const reading = readValue({ type: TYPES[optionType as keyof typeof TYPES], least: min, most: max, help: '' }, text);
  if ('problem' in reading) return reading;
  const value = String(reading.value);
  if (values.length > 0 && !values.includes(value))
    return { problem: `is not one of the choices; ${suggest(value, values)}` };
  const steps = step === undefined ? 0 : (Number(value) - (min ?? 0)) / step;
  return Math.abs(steps - Math.round(steps)) > 1e-6
    ? { problem: `must be in steps of ${step} from ${min ?? 0}` }
    : { value };
}

/** What a built-in solver's manifest declares. */
export function solverSpecs(model: string): OptionSpec[] {
  const names: Readonly<Record<string, string>> = { boolean: 'bool', integer: 'int', number: 'float' };
  return new OptionTable(solverOptions(model)).options.map(({ name, spec, fallback }) => ({
    name,
    description: spec.help,
    optionType: names[spec.type] ?? spec.type,
    default: fallback === undefined ? undefined : formatValue(spec, fallback),
    required: false,
    ...((spec.type === 'integer' || spec.type === 'number') && { min: spec.least, max: spec.most }),
    values: 'choices' in spec ? [...(spec.choices ?? [])] : [],
    controlType: '',
    displayName: '',
  }));
}

function programReader({ manifest }: Version): Reader {
  const { options: specs, strict } = manifest!;
  const names = specs.map(({ name }) => name);
  return (name, text) => {
    if (text.includes('\0')) return { problem: 'must not hold a NUL' };
    if (names.includes(name)) return readOption(specs[names.indexOf(name)], text);
    if (!strict) return { value: text };
    return { problem: `is not an option; ${names.length > 0 ? suggest(name, names) : 'there are none'}` };
  };
}

const solverTables = new Map<string, OptionTable>();

function solverReader(model: string): Reader {
  const table = remembered(solverTables, model, () => new OptionTable(solverOptions(model)));
  return (name, text) => {
    const option = table.find(name);
    if (!option) return { problem: table.describeUnknown(name) };
    const reading = readValue(option.spec, text);
    return 'problem' in reading ? reading : { name: option.name, value: formatValue(option.spec, reading.value) };
  };
}
