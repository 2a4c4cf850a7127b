import type { Check, Config, IncludedFile, Param, Typed } from './inputs.js';
import { Need, type AnyNeed, type Depth, type DepthOf, type InputOf, type Needs } from './need.js';
import type { AppOutput, AppRunRecord, AppStepOptions, Caught, CodeOptions, CommonOptions, Context } from './types.js';
import type { FlowDefinition, FlowOptions, FlowResult, RunOptions, StepDefinition } from './types.js';

type Values<Declared extends Record<string, Typed<unknown>>> = {
  readonly [Name in keyof Declared]: NonNullable<Declared[Name]['types']>['value'];
};
type ConfigOf<Declared> =
  Declared extends Config<infer T>
    ? T
    : { readonly [Name in keyof Declared]: Declared[Name] extends Config<infer T> ? T : never };

/** What the options that a step has, by their keys, make of its function's result. */
type Shaped<T, Keys> =
  Repeated<T | ('catch' extends Keys ? Caught : never), Keys> | ('when' extends Keys ? undefined : never);
type Repeated<T, Keys> = 'repeat' extends Keys ? T[] : T;
/** Lets the keys of an argument be inferred. */
type Having<Keys extends PropertyKey> = { readonly [Key in Keys]?: unknown };

type CommonKey = keyof CommonOptions<never, never, never>;
type CodeKey = CommonKey | keyof CodeOptions<never, never>;
type AppKey = CommonKey | keyof AppStepOptions<never, never>;
type Given<X extends Context<unknown, unknown>> = Pick<X, 'params' | 'files' | 'config'>;
type CodeStep<N, Input, X extends Context<unknown, unknown>> = CodeOptions<N, X['config']> &
  CommonOptions<InputOf<N, Input>, Given<X>, X['config']>;

/** A named graph of steps. `X` is the context that they get. */
export class Flow<X extends Context<unknown, unknown> = Context, Input = unknown, Result = undefined> {
  constructor(readonly definition: FlowDefinition) {}

  step<T, const N extends Needs = Record<never, never>, Keys extends CodeKey = never>(
    name: string,
    options: CodeStep<N, Input, X> & Having<Keys>,
    run: (input: InputOf<N, Input>, context: X) => T,
  ): Need<Shaped<Awaited<T>, Keys>, DepthOf<N>> {
    return this.add({ name, kind: 'code', options, run });
  }

  /** A script that reads its input from stdin and prints its result, both as JSON. `output` checks that, and types it. */
  python<T = unknown, const N extends Needs = Record<never, never>, Keys extends CodeKey | 'script' | 'output' = never>(
    name: string,
    options: CodeStep<N, Input, X> & { readonly script: string; readonly output?: Check<T> } & Having<Keys>,
  ): Need<Shaped<T, Keys>, DepthOf<N>> {
    return this.add({ name, kind: 'python', options });
  }

  app<T = Input, D extends Depth = never, Keys extends AppKey = never>(
    name: string,
    options: AppStepOptions<Need<T, D>, X['config']> & CommonOptions<T, Given<X>, X['config']> & Having<Keys>,
  ): Need<Shaped<'fullRun' extends Keys ? AppRunRecord : AppOutput, Keys>, D> {
    return this.add({ name, kind: 'app', options });
  }

  /** A step that is declared further on. Its type is taken on trust. */
  ref<T = unknown, D extends Depth = never>(name: string): Need<T, D> {
    return new Need(this.definition, name);
  }

  returns<T>(result: Need<T>): Flow<X, Input, T> {
    this.definition.returned = result as AnyNeed;
    return new Flow(this.definition);
  }

  /** Rejects with a `DrayError` if the flow is refused, or fails. */
  async run(options: RunOptions<X['params'], Input> = {}): Promise<FlowResult<Result>> {
    const { runDefinition } = await import('../run/start.js');
    return runDefinition(this.definition, options as RunOptions) as Promise<FlowResult<Result>>;
  }

  private add<T, D extends Depth>(
    step: Omit<StepDefinition, 'options' | 'run'> & { options: object; run?: unknown },
  ): Need<T, D> {
    this.definition.steps.push(step as StepDefinition);
    return new Need(this.definition, step.name);
  }
}

export function flow<
  P extends Record<string, Param> = Record<never, never>,
  F extends Record<string, IncludedFile> = Record<never, never>,
  Configs extends Config | Record<string, Config> = Record<never, never>,
  Input = unknown,
>(
  name: string,
  options?: FlowOptions<P, F, Configs, Input, ConfigOf<Configs>>,
): Flow<Context<Values<P>, Values<F>, ConfigOf<Configs>>, Input> {
  return new Flow({ ...options, name, steps: [] } as FlowDefinition);
}

export function isCaught(result: unknown): result is Caught {
  return typeof (result as Caught | undefined)?.caught?.message === 'string';
}
