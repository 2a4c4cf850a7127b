import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { DrayError, invalid } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { describeSystemError } from '../base/system-error.js';
import { YamlFile } from '../formats/yaml.js';
import { mapping } from '../formats/zod-faults.js';
import type { StorePlace } from '../runs/store/store.js';
import type { Profile, StoreOptions } from './define/types.js';

const PROJECT_FILE = 'dray-profiles.yaml';
export const PROFILE_KEYS = ['store', 'metadata', 'executor', 'reports', 'viewer'] as const;
const USUAL = { store: '.dray', metadata: 'local' };

const setting = z
  .string()
  .refine((text) => !hasCredentials(text), 'must hold no password; PGPASSWORD and the AWS variables carry those')
  .optional();
const FILE = z.record(z.string(), mapping(Object.fromEntries(PROFILE_KEYS.map((key) => [key, setting]))));

export interface ResolvedProfile {
  readonly name: string;
  readonly settings: readonly { readonly key: string; readonly value: string; readonly source: string }[];
  readonly place: StorePlace;
  /** Where artifacts go, if not into the database: `s3://bucket/prefix`. */
  readonly bucket?: string;
  readonly usesWorkers: boolean;
  readonly reports?: string;
  readonly viewer?: string;
}

/** Flags win over variables, and those over the project's file, the home file, the code and the built-in values. */
export async function readProfile(options: StoreOptions, inCode: Profile = {}): Promise<ResolvedProfile> {
  const { env } = process;
  const name = options.profile || env.DRAY_PROFILE || 'default';
  const paths = [PROJECT_FILE, join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'dray', 'profiles.yaml')];
  const files = await Promise.all(paths.map(readProfiles));
  const names = files.flatMap((file) => Object.keys(file));
  if (name !== 'default' && !names.includes(name))
    throw invalid(
      '--profile',
      `names no profile in ${paths.join(' or ')}; ${suggest(name, ['default', ...names])}`,
      name,
    );

  const layers: [source: string, profile: Profile | undefined][] = [
    ['flag', { store: options.dataDir, metadata: options.database ?? (options.dataDir && 'local') }],
    ['variable', Object.fromEntries(PROFILE_KEYS.map((key) => [key, env[`DRAY_FLOW_${key.toUpperCase()}`]]))],
    ['variable', { store: env.DRAY_DATA_DIR, metadata: env.DRAY_DATABASE }],
    ...files.map((file, at): [string, Profile | undefined] => [paths[at], file[name]]),
    ['code', inCode],
    ['built in', USUAL],
  ];
  const chosen = PROFILE_KEYS.map((key) => {
    const [source = 'built in', profile] = layers.find(([, layer]) => layer?.[key]) ?? [];
    return { key, value: profile?.[key] ?? '', source };
  });
  const [store, metadata, executor, reports, viewer] = chosen;
  const database = metadata.value === 'local' ? undefined : metadata.value;
  const isBucket = store.value.startsWith('s3://');
  executor.value ||= 'workers';
  if (database && !/^postgres(ql)?:\/\//.test(database))
    throw invalid(`metadata (${metadata.source})`, "must be local, or the URL of the service's PostgreSQL");
  if (!isBucket && store.value.includes('://'))
    throw invalid(`store (${store.source})`, 'must be a folder, or s3://bucket/prefix');
  if (!['workers', 'local'].includes(executor.value))
    throw invalid(`executor (${executor.source})`, 'must be workers or local', executor.value);
  metadata.value = withoutPassword(metadata.value);
  return {
    name,
    settings: chosen,
    place: { dataDir: resolve(isBucket ? env.DRAY_DATA_DIR || USUAL.store : store.value), database },
    bucket: isBucket ? store.value : undefined,
    usesWorkers: executor.value === 'workers',
    reports: reports.value || undefined,
    viewer: viewer.value.replace(/\/$/, '') || undefined,
  };
}

async function readProfiles(path: string): Promise<Record<string, Profile>> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw invalid(path, `cannot be read: ${describeSystemError(error)}`);
  });
  if (!bytes) return {};
  try {
    return new YamlFile(bytes, path).read(FILE);
  } catch (error) {
    // A value may be the very password that is refused.
    throw new DrayError(
      'invalid',
      (error as DrayError).faults.map((fault) => ({ ...fault, value: undefined })),
    );
  }
}

function hasCredentials(text: string): boolean {
  return withoutPassword(text) !== text;
}

function withoutPassword(url: string): string {
  return url.replace(/(:\/\/[^:/@]*):.*@/, '$1:***@').replace(/([?&]password=)[^&]*/, '$1***');
}
