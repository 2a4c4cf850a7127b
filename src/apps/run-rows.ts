// An app's runs as rows of the store.
import type { Insertable, RawBuilder } from 'kysely';
import { readLeaves } from '../formats/apps/statistics.js';
import type { AppRun, Input, Manifest } from '../gen/dray/apps/v1/apps.js';
import { errorOf, toDate } from '../runs/rows.js';
import { newAppRunId } from '../runs/store/ids.js';
import { PRIORITY, PROGRAM, type Priority, type RunRow, type Tables } from '../runs/store/tables.js';
import type { Target } from './catalog.js';
import { BUILT_IN, mergeOptions, type Options } from './options.js';

/** An input whose content is in the store. Its id is empty unless it is kept, or is a past run's. */
export type RunInput = Pick<Input, 'id' | 'name' | 'digest' | 'size' | 'encodedRequest'>;

/** What a run is asked to do, whichever instance serves it. */
export interface RunOrder {
  readonly input: RunInput;
  readonly options: Options;
  readonly secretsCollectionId?: string;
  readonly timeoutSeconds?: number;
}

/** What a run's row holds in `launch`. It is stored as JSON, so fields may be added but not changed. */
export interface Launch extends Pick<Manifest, 'type' | 'runtime' | 'entrypoint' | 'format'> {
  readonly input: Omit<RunInput, 'id' | 'digest'>;
  readonly options: Options;
  readonly secretsCollectionId: string;
  /** 0 for no limit of its own. */
  readonly timeoutSeconds: number;
}

export type NewRow = Omit<Insertable<Tables['runs']>, 'createdAt' | 'heldAt'>;

/** Throws if the target does not take the options. */
export function toRow({ instance, version }: Target, order: RunOrder, owner: string, priority: Priority): NewRow {
  const { type, runtime, entrypoint, format } = version.manifest!;
  const { id: inputId, digest: inputHash, name, size, encodedRequest } = order.input;
  const launch: Launch = {
    type,
    runtime,
    entrypoint,
    format,
    input: { name, size, encodedRequest },
    options: mergeOptions(version, instance?.options ?? {}, order.options),
    secretsCollectionId: order.secretsCollectionId || (instance?.secretsCollectionId ?? ''),
    timeoutSeconds: order.timeoutSeconds ?? 0,
  };
  return {
    id: newAppRunId(instance?.id ?? version.id),
    owner,
    model: type === BUILT_IN ? version.appId : PROGRAM,
    title: name,
    icepackType: '',
    status: 'queued',
    detached: 1,
    options: '{}',
    attempts: 0,
    // The others share theirs with a kept input or a live run.
    requestBytes: priority === PRIORITY.live ? size : 0,
    priority,
    lane: type === 'flow' ? 'flow' : 'search',
    appId: version.appId,
    instanceId: instance?.id ?? '',
    versionId: version.id,
    inputId,
    inputHash,
    codeHash: version.digest || null,
    launch: JSON.stringify(launch),
  };
}

export function stamped<Time extends number | RawBuilder<number>>(
  row: NewRow,
  now: Time,
): NewRow & { createdAt: Time; heldAt: Time } {
  return { ...row, createdAt: now, heldAt: now };
}

export function launchOf(row: Pick<RunRow, 'launch'>): Launch {
  return JSON.parse(row.launch!);
}

export function toAppRun(row: RunRow, experimentId = ''): AppRun {
  const { options, secretsCollectionId, format } = launchOf(row);
  return {
    id: row.id,
    name: row.title,
    applicationId: row.appId!,
    applicationInstanceId: row.instanceId!,
    applicationVersionId: row.versionId!,
    status: row.status,
    error: errorOf(row),
    createdAt: toDate(row.createdAt),
    startedAt: toDate(row.startedAt),
    endedAt: toDate(row.endedAt),
    attempts: row.attempts,
    options,
    secretsCollectionId,
    format,
    ...readLeaves(row.statistics),
    experimentId,
    inputId: row.inputId!,
  };
}
