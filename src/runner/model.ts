import type { Fault } from '../base/errors.js';
import { declareOptions, type Declaration, type OptionValues } from '../base/settings/index.js';
import type { Decoder, Encoder } from './codecs/codec.js';
import type { Output } from './output.js';

/** What the runner needs of an Observable. */
export interface Subscribable<T> {
  subscribe(observer: { next(value: T): void; error(error: unknown): void; complete(): void }): { unsubscribe(): void };
}

/** What a model returns is one solution, or a stream of them, each better than the one before. */
type SolutionOf<Outcome> = Outcome extends AsyncIterable<infer Solution> | Generator<infer Solution>
  ? Solution
  : Outcome extends { forEach(next: (value: infer Solution) => void): unknown; subscribe: unknown }
    ? Solution
    : Outcome extends Subscribable<infer Solution>
      ? Solution
      : Outcome;

/** Returns what is wrong with an input: nothing, or a list of messages or faults. It may throw instead. */
export type Validator<Input, Options> = (input: Input, options: Options) => Verdict | Promise<Verdict>;
type Verdict = readonly (string | Fault)[] | void;

/** A schema of any library that follows the Standard Schema convention, such as Zod, Valibot or ArkType. */
export interface InputSchema<Input> {
  readonly '~standard': { validate(value: unknown): Checked<Input> | Promise<Checked<Input>> };
}
type Checked<Input> = { readonly value: Input; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A function, and all that a runner needs to know of it. */
export interface Model<Input = unknown, D extends Declaration = {}, Outcome = unknown> {
  /** For `--help`. */
  readonly description?: string;
  /** Added to the output's `version`. */
  readonly version?: Readonly<Record<string, string>>;
  readonly options?: D;
  /** Put before the name of every variable, such as `MY_`. */
  readonly variablePrefix?: string;
  /** JSON by default. */
  readonly decoder?: Decoder<Input>;
  /** JSON by default. */
  readonly encoder?: Encoder;
  readonly validate?: Validator<Input, OptionValues<D>> | InputSchema<Input>;
  /** Finds the options that an input holds. Every other source wins over them. */
  readonly inputOptions?: (input: Input) => unknown;
  /** Once `signal` is aborted, it should end soon, with its best solution. */
  readonly solve: (input: Input, options: OptionValues<D>, signal: AbortSignal) => Outcome;
  /** The parts of the output that go with a solution, such as its statistics. */
  readonly report?: (solution: SolutionOf<Awaited<Outcome>>) => Partial<Output>;
  /** If false, the output is the bare solution, or the list of them all. */
  readonly envelope?: boolean;
}

/** Infers a model's types, and throws at once if its options contradict each other. */
export function defineModel<Input = unknown, const D extends Declaration = {}, Outcome = unknown>(
  model: Model<Input, D, Outcome>,
): Model<Input, D, Outcome> {
  if (typeof model?.solve !== 'function') throw new TypeError('A model needs a solve function.');
  const taken = Object.keys(declareOptions(model.options ?? {})).find((name) => /^(runner(\.|$)|h$|help$)/i.test(name));
  if (taken) throw new TypeError(`The option "${taken}" has a name that the runner keeps for itself.`);
  return model;
}

/** A model whose types no longer matter. */
export type AnyModel = Model<unknown, Declaration>;
