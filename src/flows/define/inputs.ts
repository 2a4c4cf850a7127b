// Declarations of what a flow is given at launch: parameters, files and configs.
import type { ParserRegistry } from './parsers.js';

export type ParamType = 'string' | 'int' | 'float' | 'bool' | 'json' | 'list';

/** What a default that is a function gets. It is called once, at launch or at deploy. */
export interface DefaultContext {
  readonly flowName: string;
  readonly parameterName: string;
  readonly user: string;
  /** Annotate the function's argument to give this its type. */
  readonly config: never;
}

export interface Typed<T> {
  /** For the type checker only. */
  readonly types?: { readonly value: T };
}

interface Described {
  readonly required?: boolean;
  readonly help?: string;
  /** Whether `--help` shows the default. By default it does. */
  readonly showDefault?: boolean;
}

export interface ParamOptions<T> extends Described {
  readonly default?: T | ((context: DefaultContext) => T | Promise<T>);
}

export interface Param<T = unknown> extends ParamOptions<unknown>, Typed<T> {
  readonly type?: ParamType;
  readonly separator?: string;
}

type Certain = { readonly default: unknown } | { readonly required: true };

interface Declarer<Usual, Further = unknown> {
  <T extends Usual = Usual>(options: ParamOptions<T> & Further & Certain): Param<Widened<T, Usual>>;
  <T extends Usual = Usual>(options?: ParamOptions<T> & Further): Param<Widened<T, Usual> | undefined>;
}
type Widened<T, Usual> = unknown extends Usual ? T : Usual;

interface ByType {
  string: string;
  int: number;
  float: number;
  bool: boolean;
  json: unknown;
  list: readonly string[];
}

interface ParamDeclarer {
  <Type extends ParamType>(
    options: ParamOptions<ByType[Type]> & { type: Type; separator?: string } & Certain,
  ): Param<ByType[Type]>;
  <Type extends ParamType>(
    options: ParamOptions<ByType[Type]> & { type: Type; separator?: string },
  ): Param<ByType[Type] | undefined>;
  /** Its type is that of its default, or else text. */
  <T = string>(options: ParamOptions<T> & Certain): Param<T>;
  (options?: Described): Param<string | undefined>;
  readonly string: Declarer<string>;
  readonly int: Declarer<number>;
  readonly float: Declarer<number>;
  readonly bool: Declarer<boolean>;
  readonly json: Declarer<unknown>;
  /** Text that is split, by default at commas. */
  readonly list: Declarer<readonly string[], { readonly separator?: string }>;
}

export const PARAM_TYPES: readonly ParamType[] = ['string', 'int', 'float', 'bool', 'json', 'list'];

export const param = Object.assign(
  (options = {}) => options,
  Object.fromEntries(PARAM_TYPES.map((type) => [type, (options = {}) => ({ ...options, type })])),
) as unknown as ParamDeclarer;

export interface FileOptions extends ParamOptions<string> {
  /** False for bytes. */
  readonly text?: boolean;
  /** By default UTF-8, or UTF-16 if the file is marked so. */
  readonly encoding?: string;
  /** A function, or `module.export`, with the module's path from the flow's file. */
  readonly parse?: string | ((content: never) => unknown);
}

export type IncludedFile<T = unknown> = FileOptions & Typed<T>;

type FileBasics = Omit<FileOptions, 'text' | 'parse'>;
type Reading<Content, T> = ({ readonly parse?: (content: Content) => T | Promise<T> } & FileBasics) &
  (Content extends string ? { readonly text?: true } : { readonly text: false });

interface FileDeclarer {
  <T = string>(options: Reading<string, T> & Certain): IncludedFile<NoInfer<T>>;
  <T = string>(options?: Reading<string, T>): IncludedFile<NoInfer<T> | undefined>;
  <T = Uint8Array>(options: Reading<Uint8Array, T> & Certain): IncludedFile<NoInfer<T>>;
  <T = Uint8Array>(options: Reading<Uint8Array, T>): IncludedFile<NoInfer<T> | undefined>;
  (options: FileOptions & { readonly parse: string }): IncludedFile;
}

/** A parameter whose value is a path. The file is read once and stored, and steps get its content. */
export const file = ((options = {}) => ({ ...options })) as FileDeclarer;

/** A function that checks a value and gives it back, or a schema of Zod, Valibot or another library of the Standard Schema. */
export type Check<T> =
  | ((value: never) => T | Promise<T>)
  | {
      readonly '~standard': { readonly validate: (value: unknown) => unknown; readonly types?: { readonly output: T } };
    };

/** A path from the flow's file, or the settings themselves. */
export type ConfigSource = string | object;

export interface Config<T = unknown> {
  readonly sources: readonly ConfigSource[];
  readonly check?: Check<T>;
  readonly parse?: ParserRegistry[string];
}

/** Settings from files or inline. Later sources win. `parse` reads every file, whatever its extension. */
export function config<T = Record<string, unknown>>(
  sources: ConfigSource | readonly ConfigSource[],
  check?: Check<T>,
  options?: Pick<Config, 'parse'>,
): Config<T> {
  return { sources: [sources].flat(), check, ...options };
}
