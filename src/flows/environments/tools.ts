import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DrayError } from '../../base/errors.js';
import { describeSystemError } from '../../base/system-error.js';

const LINES_SHOWN = 12;

/** One package of a lock. */
export interface Pin {
  readonly source: 'npm' | 'pypi' | 'conda';
  readonly name: string;
  readonly version: string;
  /** As its source writes them, such as `sha512-…` or `sha256:…`. */
  readonly hash: string;
  /** Its file, or for npm its place in the tree. */
  readonly file: string;
}

export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function environmentError(...lines: string[]): DrayError {
  return new DrayError(
    'invalid',
    lines.map((message, at) => ({ path: at === 0 ? 'environment' : '', message })),
  );
}

export interface ToolOptions {
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

/** Resolves to what it printed. A failure has the end of what it said. */
export function runTool(
  label: string,
  [program, ...args]: readonly string[],
  { cwd, env, signal }: ToolOptions = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { cwd, signal, env: { ...process.env, ...env }, maxBuffer: 1 << 28 };
    execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (signal?.aborted) return reject(signal.reason);
      if (error.syscall)
        return reject(environmentError(`needs ${label}, which cannot be started: ${describeSystemError(error)}`));
      // An index's address may hold a password.
      const said = `${stdout}\n${stderr}`
        .replaceAll(/(:\/\/)[^\s/]*@/g, '$1***@')
        .split('\n')
        .filter((line) => line.trim());
      reject(
        environmentError(
          `cannot be made by ${label}, which says:`,
          ...said.slice(-LINES_SHOWN).map((line) => `  ${line}`),
        ),
      );
    }).stdin?.end();
  });
}
