interface Spec<Type extends string, Default> {
  readonly type: Type;
  /** Without one the value is undefined, except that a boolean is false and a list is empty. */
  readonly default?: Default;
  readonly help: string;
  /** Other full names, such as `limits.duration`. */
  readonly aliases?: readonly string[];
}

interface Range<Bound> {
  readonly least?: Bound;
  readonly most?: Bound;
}

interface Choices {
  readonly choices?: readonly string[];
}

/** A duration is written as `1m30s` or in nanoseconds, and its value is in nanoseconds. A list is of strings. */
export type OptionSpec =
  | (Spec<'string', string> & Choices)
  | Spec<'boolean', boolean>
  | (Spec<'integer' | 'number', number> & Range<number>)
  | (Spec<'duration', string | number> & Range<string | number>)
  | (Spec<'list', readonly string[]> & Choices);

/** Options by name. `{ a: { b: spec } }` and `{ 'a.b': spec }` mean the same. */
export interface Declaration {
  readonly [name: string]: OptionSpec | Declaration;
}

export type OptionValue = string | boolean | number | readonly string[];

/** The nested values of a declaration's options. */
export type OptionValues<D> = Flatten<
  Intersection<{ [K in keyof D & string]: Nest<K, Entry<D[K]>> }[keyof D & string]>
>;

/** Any part of them. */
export type GivenValues<D> = Some<OptionValues<D>>;

type Entry<E> = E extends { readonly type: string } ? ValueOf<E> : OptionValues<E>;
type Text<S> = S extends { readonly choices: readonly (infer Choice)[] } ? Choice : string;
type Unset<S> = S extends { readonly default: string | number } ? never : undefined;
type ValueOf<S> = S extends { readonly type: 'boolean' }
  ? boolean
  : S extends { readonly type: 'list' }
    ? readonly Text<S>[]
    : (S extends { readonly type: 'string' } ? Text<S> : number) | Unset<S>;

type Nest<Name extends string, V> = Name extends `${infer Head}.${infer Rest}`
  ? { readonly [K in Head]: Nest<Rest, V> }
  : { readonly [K in Name]: V };
type Intersection<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never;
type Flatten<T> = T extends OptionValue | undefined ? T : { readonly [K in keyof T]: Flatten<T[K]> };
type Some<T> = T extends OptionValue | undefined ? T : { readonly [K in keyof T]?: Some<T[K]> };
