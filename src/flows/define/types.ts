import type { Statistics } from '../../runner/output.js';
import type { FlowClient } from '../store/client-types.js';
import type { Check, Config, IncludedFile, Param } from './inputs.js';
import type { AnyNeed, Needs } from './need.js';

/** A value, or a function that takes it from the config at launch. */
export type Setting<T, C> = T | ((config: C) => T);
/** Seconds, or text such as `1m30s`. */
export type Duration = number | string;
/** A bare version is exact, `>=1.4,<2` is a range, and empty is the newest. */
export type Versions = Readonly<Record<string, string>>;

/** These have newer names, and work with a warning. */
interface OlderKeys {
  readonly pip_packages?: Versions;
  readonly pip_sources?: readonly string[];
  readonly sources?: readonly string[];
  readonly name?: string;
  readonly pathspec?: string;
  readonly fetch_at_exec?: boolean;
}

export interface Environment extends OlderKeys {
  readonly npm?: { readonly packages?: Versions; readonly registry?: string; readonly node?: string };
  readonly pypi?: OlderKeys & {
    readonly packages?: Versions;
    readonly extraIndices?: readonly string[];
    readonly python?: string;
  };
  readonly conda?: OlderKeys & {
    readonly libraries?: Versions;
    readonly channels?: readonly string[];
    readonly python?: string;
  };
  /** One to extend: a name such as `team/geo:v1`, or a past step as `flow/run/step`. */
  readonly base?: string;
  /** Look `base` up when each task starts, rather than at launch. */
  readonly fetchAtExec?: boolean;
  /** Use the host's packages after all. */
  readonly disabled?: boolean;
}

export interface Resources {
  readonly cpu?: number;
  /** In megabytes. */
  readonly memory?: number;
  readonly gpu?: number;
}

/** Five fields of cron, or `hourly`, `daily` or `weekly`. The zone is UTC by default. */
export type Schedule = string | { readonly cron: string; readonly timeZone?: string };

/** Where a flow's runs are kept and done. */
export interface Profile {
  /** A folder, or `s3://bucket/prefix`. */
  readonly store?: string;
  /** `local`, or the URL of the service's PostgreSQL. */
  readonly metadata?: string;
  /** What does the remote steps: `workers` or `local`. */
  readonly executor?: string;
  /** A folder to copy the tasks' reports to. */
  readonly reports?: string;
  /** The dashboard's URL. */
  readonly viewer?: string;
}

export interface Context<Params = Record<string, unknown>, Files = Record<string, unknown>, C = unknown> {
  readonly params: Params;
  readonly files: Files;
  readonly config: C;
  readonly runId: string;
  /** The task's item in the innermost fan-out, or outside any its `copy`. */
  readonly index: number;
  /** Which of a repeated step's copies it is, from 0. */
  readonly copy: number;
  /** From 1. */
  readonly attempt: number;
  readonly logger: Pick<Console, 'info' | 'warn' | 'error'>;
  /** Aborted when the task's time is up, or the run is. */
  readonly signal: AbortSignal;
  /** Keeps a further value with the task's result. */
  readonly artifact: (name: string, value: unknown) => void;
  readonly report: (html: string) => void;
  /** Past runs, in this run's store. */
  readonly flows: () => Promise<FlowClient>;
}

/** The result of a step with `catch`, if it fails. */
export interface Caught {
  readonly caught: { readonly task: string; readonly message: string };
}

export interface AppOutput {
  readonly solution?: unknown;
  readonly solutions?: readonly unknown[];
  readonly statistics?: Statistics;
  readonly assets?: readonly unknown[];
  /** A multi-file app's solutions, by path. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
}

export interface AppRunRecord {
  readonly id: string;
  readonly instanceId: string;
  readonly versionId: string;
  readonly options: Readonly<Record<string, string>>;
  readonly logs: readonly string[];
  readonly output: AppOutput;
}

export type AppOptions = Readonly<Record<string, string | number | boolean>>;

export interface CommonOptions<Input, Given, C> {
  readonly description?: string;
  /** If false, the step is skipped, and its result is undefined. */
  readonly when?: (input: Input, given: Given) => boolean | Promise<boolean>;
  /** So many copies run, and the result is the list of theirs. */
  readonly repeat?: Setting<number, C>;
  /** Further attempts. True means 3. */
  readonly retry?: Setting<boolean | number | { readonly times?: number; readonly delay?: Duration }, C>;
  /** For each attempt. */
  readonly timeout?: Setting<Duration | undefined, C>;
  /** A failure then becomes the result, as `Caught`. */
  readonly catch?: Setting<boolean, C>;
}

export interface CodeOptions<N, C> {
  readonly needs?: N;
  readonly environment?: Setting<Environment | undefined, C>;
  readonly remote?: Setting<Resources | boolean | undefined, C>;
}

export interface AppStepOptions<From, C> {
  readonly app: Setting<string, C>;
  /** By default `latest`. */
  readonly instance?: Setting<string, C>;
  readonly options?: Setting<AppOptions, C>;
  /** A collection's id. */
  readonly secrets?: Setting<string | undefined, C>;
  /** Its result is the input, or `{ name, input, options }`. By default, the flow's input is. */
  readonly from?: From;
  /** Yield the run's record, with the output in it. */
  readonly fullRun?: true;
}

export interface FlowOptions<P, F, Configs, Input, C> {
  readonly description?: string;
  readonly params?: P;
  readonly files?: F;
  /** One, whose name is `config`, or several by name. */
  readonly config?: Configs;
  /** Checks the flow's input, and gives it its type. */
  readonly input?: Check<Input>;
  /** For every step that has code. */
  readonly environment?: Setting<Environment | undefined, C>;
  /** Once it is deployed. */
  readonly schedule?: Setting<Schedule | undefined, C>;
  readonly maxParallel?: Setting<number, C>;
  /** The longest fan-out; by default 1,000. */
  readonly maxItems?: Setting<number, C>;
  /** Variables and profile files win over this. */
  readonly profile?: Profile;
}

/** A step as it was declared, with its types forgotten. */
export interface StepDefinition {
  readonly name: string;
  readonly kind: 'code' | 'python' | 'app';
  readonly options: CommonOptions<unknown, unknown, unknown> &
    CodeOptions<Needs, unknown> &
    Partial<AppStepOptions<AnyNeed, unknown>> & { readonly script?: string; readonly output?: Check<unknown> };
  readonly run?: (input: unknown, context: Context) => unknown;
}

export interface FlowDefinition extends FlowOptions<
  Record<string, Param>,
  Record<string, IncludedFile>,
  Config | Record<string, Config>,
  unknown,
  unknown
> {
  readonly name: string;
  readonly steps: StepDefinition[];
  returned?: AnyNeed;
}

export interface LaunchOptions<Params = Record<string, unknown>, Input = unknown> {
  /** Values, or text as it would be typed. */
  readonly params?: { readonly [Name in keyof Params]?: Params[Name] | string };
  /** Paths, by name. */
  readonly files?: Readonly<Record<string, string>>;
  /** In place of a config's own sources: paths, by its name. */
  readonly configs?: Readonly<Record<string, string | readonly string[]>>;
  /** Or the settings themselves. */
  readonly configValues?: Readonly<Record<string, object | readonly object[]>>;
  readonly input?: Input;
}

export interface StoreOptions {
  /** A profile's name. */
  readonly profile?: string;
  /** These win over any profile. */
  readonly dataDir?: string;
  readonly database?: string;
}

export interface RunOptions<Params = Record<string, unknown>, Input = unknown>
  extends LaunchOptions<Params, Input>, StoreOptions {
  /** The file whose default export the flow is. With it, steps run in processes of their own. */
  readonly file?: string | URL;
  readonly tags?: readonly string[];
  readonly maxParallel?: number;
  /** False runs every step with the host's packages. */
  readonly environment?: boolean;
  /** A run's id, or true for the flow's latest. It then takes no parameters, files, configs or input. */
  readonly resume?: string | true;
  /** With `resume`: steps to run again, even if they succeeded. */
  readonly from?: readonly string[];
  readonly signal?: AbortSignal;
  /** Gets the graph, and each line of progress. By default they go to stderr. */
  readonly log?: (line: string) => void;
  /** Adds a link to a picture of the graph. It holds the steps' names, and is never fetched. */
  readonly link?: boolean;
}

export interface FlowResult<Result = unknown> {
  readonly runId: string;
  readonly result: Result;
  /** Any step's. One that is still fanned out gives the list of its tasks'. */
  readonly resultOf: <T, D extends string>(
    step: { readonly step: string; readonly types?: { value: T; depth: D } } | string,
  ) => [D] extends [never] ? T : T[];
}
