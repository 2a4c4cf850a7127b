import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, vi } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Done in order when the test file ends. Processes go to the front, to end before what they use is removed. */
export const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dray-test-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program, by default in the project's root, with none of the developer's own DRAY_* variables. */
export function launch(
  program: string,
  args: string[],
  { env = {}, input = '' as string | Uint8Array, cwd = ROOT } = {},
) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('DRAY_'));
  const child = spawn(program, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  cleanUps.unshift(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  return {
    child,
    done: once(child, 'close').then(([code]) => ({ code, ...output })),
    waitFor: (name: keyof typeof output, pattern: RegExp) =>
      vi.waitFor(() => pattern.exec(output[name]) ?? Promise.reject(new Error(`no ${pattern} in ${output.stderr}`)), {
        timeout: 30_000,
        interval: 10,
      }),
  };
}

export function dray(args: string[], options?: Parameters<typeof launch>[2]) {
  return launch(process.execPath, [MAIN, ...args], options);
}
