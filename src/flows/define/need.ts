/**
 * How deep in fan-outs a result stands, as a union with one more x for each level: `never`, `'x'`, `'x' | 'xx'`.
 * The depth of several needs together is then their union.
 */
export type Depth = string;
type Deeper<D extends Depth> = D | 'x' | `x${D}`;
type Shallower<D extends Depth> = Exclude<D extends `x${infer Rest}` ? Rest : never, ''>;

/** A step's result, as another step can need it. */
export class Need<T = unknown, D extends Depth = never> {
  /** For the type checker only. */
  declare readonly types?: { readonly value: T; readonly depth: D };

  constructor(
    /** The flow that it belongs to. */
    readonly owner: object,
    readonly step: string,
    readonly operations: readonly ('each' | 'join')[] = [],
  ) {}

  /** Fans a list out: the steps that follow run once for each item. */
  each<Item, At extends Depth>(this: Need<readonly Item[], At>): Need<Item, Deeper<At>> {
    return new Need(this.owner, this.step, [...this.operations, 'each']);
  }

  /** Gathers the innermost fan-out's results, in the order of its items. */
  join<Item, At extends Depth>(
    this: Need<Item, At> & ([At] extends [never] ? 'a join needs a fan-out' : unknown),
  ): Need<Item[], Shallower<At>> {
    return new Need(this.owner, this.step, [...this.operations, 'join']);
  }
}

export type AnyNeed = Need<unknown, Depth>;
export type Needs = readonly AnyNeed[] | Readonly<Record<string, AnyNeed>>;

type ValueOf<N> = N extends Need<infer T, Depth> ? T : never;
type DepthOfOne<N> = N extends Need<unknown, infer D> ? D : never;

/** What a step's function gets: its needs' results in the same shape, or else the flow's input. */
export type InputOf<N, FlowInput> = [keyof N] extends [never]
  ? FlowInput
  : { -readonly [Key in keyof N]: ValueOf<N[Key]> };
export type DepthOf<N> = DepthOfOne<N extends readonly unknown[] ? N[number] : N[keyof N]>;
