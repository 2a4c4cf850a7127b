import type { StepEnvironments } from '../environments/steps.js';
import type { FileDescriptor } from '../launch/files.js';
import type { Values } from '../launch/params.js';

export const FROZEN_FILE = 'frozen.json';

/** What a deploy fixes, beside the code. It is stored as a value, so fields may be added but not changed. */
export interface Frozen {
  /** Each run's defaults. */
  readonly params: Values;
  readonly config: unknown;
  readonly files: Readonly<Record<string, FileDescriptor>>;
  readonly environments: StepEnvironments;
  readonly tags: readonly string[];
  readonly bucket?: string;
  readonly usesWorkers: boolean;
}

export const filePath = (hash: string): string => `files/${hash}`;
export const environmentPath = (hash: string): string => `environments/${hash}.tar.gz`;
