import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openFlows } from '../../src/flows/index.js';
import { folderOf } from '../apps/support.js';
import { cleanUps, dray, scratchFolder } from '../e2e/support/process.js';

/** Options for a quiet run in this process, on a store of its own. */
export function scratchStore() {
  const lines: string[] = [];
  const options = { dataDir: scratchFolder(), log: (line: string) => void lines.push(line) };
  const client = async () => {
    const opened = await openFlows(options);
    cleanUps.unshift(() => opened.close());
    return opened;
  };
  return { options, lines, client };
}

export const sourceOf = (body: string) => `import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { config, file, flow, param, pickBest } from 'dray-routing/flows';
const until = async (path: string) => { while (!fs.existsSync(path)) await sleep(20); };
${body}`;

/** A folder with `flow.ts` and no packages, and the command line there. */
export function project(body: string, files: Record<string, string> = {}, env: Record<string, string> = {}) {
  const cwd = folderOf({ 'flow.ts': sourceOf(body), ...files });
  const variables = { DRAY_CACHE_DIR: join(cwd, '.cache'), XDG_CONFIG_HOME: join(cwd, '.config'), ...env };
  const start = (words: string, ...more: string[]) => dray([...words.split(' '), ...more], { cwd, env: variables });
  const json = async (words: string, ...more: string[]) => {
    const { code, stdout, stderr } = await start(words, ...more).done;
    if (code !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  const linesOf = (name: string) =>
    existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8').trim().split('\n') : [];
  return { cwd, start, json, linesOf, variables };
}
