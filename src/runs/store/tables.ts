import type { Generated, Selectable } from 'kysely';

export type RunStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'canceled';
export const UNFINISHED: readonly RunStatus[] = ['queued', 'running'];

/** A stopped run succeeds with the plan that it has; a cancelled one keeps that plan but counts as canceled. */
export type Interruption = 'stop' | 'cancel';
export type LogLevel = 'info' | 'warning' | 'error';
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
}

/** The tables as the newest migration leaves them. In SQL their names are in snake case. */
export interface Tables {
  schemaVersion: { version: number };
  runs: RunsTable;
  runLogs: { runId: string; position: number; at: Time; level: LogLevel; message: string };
  runCosts: { runId: string; sequence: number; elapsedSeconds: number; objective: number };
  uploads: { id: string; owner: string; createdAt: Time; usedAt: Time; bytes: number };
  /** `holder` is the id of a run or an upload. */
  blobParts: { holder: string; name: string; part: number; version: number; writtenAt: Time; data: Uint8Array };
  apiKeys: { name: string; hash: string; admin: Bit; createdAt: Time; revokedAt: Time | null };
}

export type RunRow = Selectable<RunsTable>;
