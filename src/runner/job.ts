import { DrayError, type Fault } from '../base/errors.js';
import { fromJson, resolveOptions, type OptionSource } from '../base/settings/index.js';
import { jsonDecoder } from './codecs/json.js';
import type { AnyModel, Issue } from './model.js';

/** A run that is ready to start. */
export interface Job {
  readonly input: unknown;
  readonly options: Parameters<AnyModel['solve']>[1];
  readonly kept: 'last' | 'all';
}

export interface Order {
  readonly bytes: Uint8Array;
  /** Of the input, for errors. */
  readonly name: string;
  /** The model's options that flags, variables or a query gave. */
  readonly given: OptionSource;
  readonly kept: Job['kept'];
  readonly isValidated: boolean;
}

/** Decodes and validates. Whatever a decoder or a validator throws is held against the input. */
export async function prepareJob(model: AnyModel, { bytes, name, given, kept, isValidated }: Order): Promise<Job> {
  const { decoder = jsonDecoder(), inputOptions } = model;
  const validator = isValidated ? model.validate : undefined;
  try {
    let input = await decoder.decode(bytes, name);
    // Some libraries' schemas are functions too.
    const isSchema = validator !== undefined && '~standard' in validator;
    if (isSchema) {
      const checked = await validator['~standard'].validate(input);
      if (checked.issues) throw new DrayError('invalid', checked.issues.map(toFault));
      input = checked.value;
    }
    const { values: options } = resolveOptions(model.options ?? {}, fromJson(inputOptions?.(input)), given);
    if (validator && !isSchema) heed(await validator(input, options), name);
    return { input, options, kept };
  } catch (error) {
    if (error instanceof DrayError) throw error;
    throw new DrayError('invalid', [{ path: name, message: messageOf(error) }]);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A validator in plain JavaScript may answer with one message, or with yes or no. */
function heed(verdict: unknown, name: string): void {
  const problems = (verdict === false ? ['is not valid'] : [verdict].flat()).filter((each) => each && each !== true);
  const faults = (problems as (string | Fault)[]).map((each) =>
    typeof each === 'string' ? { path: name, message: each } : each,
  );
  if (faults.length > 0) throw new DrayError('invalid', faults);
}

function toFault({ path = [], message }: Issue): Fault {
  const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
  const steps = keys.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at > 0 ? '.' : ''}${String(key)}`));
  return { path: steps.join(''), message };
}
