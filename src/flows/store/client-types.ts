export type TaskStatus = 'queued' | 'running' | 'succeeded' | 'skipped' | 'caught' | 'failed' | 'canceled';

export interface RunFilter {
  /** A run must have all of them. */
  readonly tags?: readonly string[];
}

/** Flows' past runs. Artifacts are read only when they are asked for. */
export interface FlowClient {
  /** Which store it reads, without any password. */
  readonly source: string;
  flows(): Promise<string[]>;
  /** Newest first. */
  runs(flow: string, filter?: RunFilter): Promise<PastRun[]>;
  latestRun(flow: string, filter?: RunFilter): Promise<PastRun | undefined>;
  latestSuccessfulRun(flow: string, filter?: RunFilter): Promise<PastRun | undefined>;
  /** By its id, or as `flow/id`. */
  run(id: string): Promise<PastRun>;
  close(): Promise<void>;
}

export interface PastRun {
  readonly id: string;
  readonly flow: string;
  readonly status: 'running' | 'succeeded' | 'failed' | 'canceled';
  readonly error?: string;
  readonly createdAt: Date;
  readonly endedAt?: Date;
  /** As they were when the run was read. */
  readonly tags: readonly string[];
  readonly systemTags: readonly string[];
  readonly resumedFrom?: string;
  readonly files: Readonly<
    Record<string, { readonly hash: string; readonly size: number; readonly encoding?: string }>
  >;
  params(): Promise<Record<string, unknown>>;
  config(): Promise<unknown>;
  /** That of the step which the flow returns. It throws unless the run has succeeded. */
  result<T = unknown>(): Promise<T>;
  steps(): Promise<PastStep[]>;
  step(name: string): Promise<PastStep>;
  addTags(...tags: string[]): Promise<void>;
  removeTags(...tags: string[]): Promise<void>;
}

export interface PastStep {
  readonly name: string;
  readonly description: string;
  /** In the order of their items and copies. */
  readonly tasks: readonly PastTask[];
  /** Of a step that is fanned out or repeated, the list of its tasks'. */
  result<T = unknown>(): Promise<T>;
}

export interface PastTask {
  /** `flow/run/step/task` */
  readonly path: string;
  /** Its items' and its copy's numbers, with underscores between. */
  readonly id: string;
  readonly status: TaskStatus;
  readonly attempts: number;
  readonly error?: string;
  readonly startedAt?: Date;
  readonly endedAt?: Date;
  /** The run that did it, if this one only resumed that. */
  readonly reusedFrom?: string;
  /** An app step's run. */
  readonly appRunId?: string;
  result<T = unknown>(): Promise<T>;
  /** Their names, `result` and `report` among them. */
  artifacts(): Promise<string[]>;
  artifact<T = unknown>(name: string): Promise<T>;
  logs(): Promise<string[]>;
}
