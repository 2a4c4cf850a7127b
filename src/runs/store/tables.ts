import type { Generated, Selectable } from 'kysely';

export type RunStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'canceled';
export const UNFINISHED: readonly RunStatus[] = ['queued', 'running'];

/** A stopped run succeeds with the plan that it has; a cancelled one keeps that plan but counts as canceled. */
export type Interruption = 'stop' | 'cancel';
/** `output` is what a program wrote. */
export type LogLevel = 'info' | 'warning' | 'error' | 'output';
/** Lower goes first. A shadow even gives up its slot to a live run. */
export const PRIORITY = { live: 0, experiment: 1, shadow: 2 } as const;
export type Priority = (typeof PRIORITY)[keyof typeof PRIORITY];
/** The `model` of a run that a pushed program serves. */
export const PROGRAM = 'app';
/** SQLite has no booleans. */
type Bit = 0 | 1;
/** Milliseconds since 1970 on the database's clock, the one clock that all machines share. */
type Time = number;

interface RunsTable {
  id: string;
  /** The name of an API key, or empty. */
  owner: string;
  model: string;
  title: Generated<string>;
  /** The type string that it was submitted under over HTTP, or empty. */
  icepackType: string;
  status: RunStatus;
  detached: Bit;
  idempotencyKey: string | null;
  /** Of the request, if there is an idempotency key. */
  digest: string | null;
  /** JSON. */
  options: string;
  createdAt: Time;
  startedAt: Time | null;
  endedAt: Time | null;
  /** When another request last named it as its `modelID`. */
  usedAt: Time | null;
  /** When its caller stops listening. */
  dueAt: Time | null;
  interruption: Interruption | null;

  /** The process that has taken it up. Only that one may write its results, and only during the same attempt. */
  holder: string | null;
  attempts: number;
  /** When the holder last showed that it lives. */
  heldAt: Time;
  /** How many holders have died. */
  takeovers: Generated<number>;
  /** When this attempt began to search, and how long the earlier ones did. */
  resumedAt: Time | null;
  searchedMs: Generated<number>;
  /** Why the holder cannot store its results, as a `Failure` in JSON. */
  trouble: string | null;

  /** The numbers of its newest message and of its newest plan; 0 for none. */
  sequence: Generated<number>;
  planSequence: Generated<number>;
  /** The newest message, if that is a heartbeat. */
  heartbeat: Uint8Array | null;
  objective: number | null;
  elapsedSeconds: Generated<number>;
  iterations: Generated<number>;
  /** JSON. */
  failure: string | null;
  requestBytes: number;
  planBytes: Generated<number>;

  priority: Generated<Priority>;
  /** Orders the runs that were queued together. */
  turn: Generated<number>;
  /** What it waits for. A flow mostly waits for other runs, so it must not hold a slot of theirs. A task is a flow's. */
  lane: Generated<'search' | 'flow' | 'task'>;
  /** These are set for a run of an app. */
  appId: string | null;
  instanceId: string | null;
  versionId: string | null;
  inputId: string | null;
  inputHash: string | null;
  codeHash: string | null;
  /** JSON: all else that is needed to start it. */
  launch: string | null;
  /** JSON: the leaves of its statistics, once it has a result. */
  statistics: string | null;
}

/** An app, or something that is kept under one. */
interface ResourcesTable {
  appId: string;
  kind: string;
  /** Empty for what all keys share. */
  owner: string;
  id: string;
  createdAt: Time;
  updatedAt: Time;
  /** Its message in `dray.apps.v1`, encoded. */
  message: Uint8Array;
  contentHash: string | null;
  /** Encrypted. */
  sealed: Uint8Array | null;
}

interface ExperimentsTable {
  key: string;
  appId: string;
  owner: string;
  id: string;
  kind: 'batch' | 'scenario' | 'acceptance' | 'switchback' | 'shadow';
  name: string;
  description: string;
  /** As it was last set. One that is `started` may have come to its end since. */
  state: 'draft' | 'started' | 'completed' | 'canceled';
  /** A `dray.experiments.v1.Design`, encoded. */
  design: Uint8Array;
  createdAt: Time;
  updatedAt: Time;
  /** Whose trials it has: its own key, or for an acceptance test its batch's. */
  trialsKey: string;
  /** These are for an online test. */
  baselineId: string | null;
  candidateId: string | null;
  startsAt: Time | null;
  endsAt: Time | null;
  mostEnrolled: number | null;
  enrolled: Generated<number>;
}

/** A run's place in an experiment. A run that has one is kept for as long as the experiment is. */
interface TrialsTable {
  experimentKey: string;
  runId: string;
  position: number;
  /** What pairs it with other runs. */
  inputId: string;
  optionSet: string;
  scenarioId: string;
  repetition: number;
  unitIndex: number | null;
}

interface FlowRunsTable {
  id: string;
  flow: string;
  owner: string;
  status: 'running' | 'succeeded' | 'failed' | 'canceled';
  error: string | null;
  createdAt: Time;
  endedAt: Time | null;
  /** When its launcher last showed that it lives. */
  heldAt: Time;
  /** Set if it is an app's run. */
  appRunId: string | null;
  /** JSON. */
  details: string;
}

interface OfTask {
  runId: string;
  step: string;
  /** Its items' and its copy's numbers, with underscores between. */
  place: string;
}

interface FlowTasksTable extends OfTask {
  status: 'queued' | 'running' | 'succeeded' | 'skipped' | 'caught' | 'failed' | 'canceled';
  attempts: number;
  /** On its launcher's clock. */
  startedAt: number | null;
  endedAt: number | null;
  error: string | null;
  /** The run that does it, for an app step or a remote one. */
  delegateId: string | null;
  reusedFrom: string | null;
  /** The hash of the one that it had. */
  environment: string | null;
}

interface SchedulesTable {
  appId: string;
  cron: string;
  timeZone: string;
  owner: string;
  /** Every firing up to this has been made or skipped. */
  settledUntil: Time;
  lastRunId: string | null;
}

/** The tables as the newest migration leaves them. In SQL their names are in snake case. */
export interface Tables {
  schemaVersion: { version: number };
  runs: RunsTable;
  runLogs: { runId: string; position: number; at: Time; level: LogLevel; message: string };
  runCosts: { runId: string; sequence: number; elapsedSeconds: number; objective: number };
  uploads: { id: string; owner: string; createdAt: Time; usedAt: Time; bytes: number };
  contents: { hash: string; bytes: number; usedAt: Time };
  /** `holder` is the id of a run or an upload, or the hash of a content. */
  blobParts: { holder: string; name: string; part: number; version: number; writtenAt: Time; data: Uint8Array };
  apiKeys: { name: string; hash: string; admin: Bit; createdAt: Time; revokedAt: Time | null };
  resources: ResourcesTable;
  experiments: ExperimentsTable;
  trials: TrialsTable;
  schedules: SchedulesTable;
  flowRuns: FlowRunsTable;
  flowTags: { runId: string; tag: string };
  flowTasks: FlowTasksTable;
  flowArtifacts: OfTask & { name: string; type: string; hash: string; size: number };
  flowLogs: OfTask & { position: number; attempt: number; message: string };
  /** `key` is a request's hash, a name, or the archive's own hash. `details` is JSON. */
  environments: { key: string; contentHash: string; details: string };
  /** Those that take flows' remote tasks. */
  workers: { id: string; cpu: number; memory: number; gpu: number; seenAt: Time };
}

export type RunRow = Selectable<RunsTable>;
