// All that a run is fixed to before any step starts.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { PackedFile } from '../../apps/archive.js';
import { invalid, within } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import { parseJson } from '../../formats/json.js';
import { DEFAULT_MAX_NESTING } from '../../formats/nesting.js';
import { decodeText } from '../../formats/text.js';
import type { LaunchOptions } from '../define/types.js';
import { buildGraph, type Graph } from '../graph.js';
import { decodeValue, encodeValue } from '../values.js';
import { applyCheck } from './check.js';
import type { LoadedFlow } from './code.js';
import { resolveConfig } from './configs.js';
import { readFiles, type HeldFile } from './files.js';
import { resolveParams, type Values } from './params.js';
import { parseFiles } from './parse-files.js';

export const BUNDLE_FILE = 'flow.mjs';

/** What a run is given, and keeps for any that resumes it. */
export interface Givens {
  readonly params: Values;
  readonly config: unknown;
  readonly input: unknown;
  readonly files: Readonly<Record<string, HeldFile>>;
}

export interface Launch extends LoadedFlow, Givens {
  readonly graph: Graph;
  /** As steps get them. */
  readonly parsedFiles: Values;
  /** The Python steps', by step. */
  readonly scripts: Readonly<Record<string, string>>;
}

export async function resolveGivens(
  { flow, folder }: LoadedFlow,
  options: LaunchOptions,
  isDeploy = false,
): Promise<Givens> {
  const config = await resolveConfig(flow, options, folder);
  // A fault in the graph comes before any in what is given to it.
  const { schedule } = buildGraph(flow, config);
  return {
    config,
    params: await resolveParams(flow, options.params ?? {}, config, { mayLackRequired: isDeploy && !schedule }),
    files: await readFiles(flow, options.files ?? {}, config, folder),
    input: isDeploy ? undefined : await checkInput(flow.input, options.input),
  };
}

/** JSON, or nothing. */
export function readFlowInput(bytes: Uint8Array, name: string): unknown {
  const file = decodeText(bytes, name);
  if (file === undefined) throw invalid(name, 'must be JSON, but is not text');
  return file.text.trim() === '' ? undefined : parseJson(file, DEFAULT_MAX_NESTING);
}

export async function checkInput(check: LoadedFlow['flow']['input'], input: unknown): Promise<unknown> {
  return decodeValue(encodeValue(await applyCheck(check, input, 'input'), 'input'));
}

/** `isFrozen` if the folder is that of `packCode`. */
export async function prepareLaunch(loaded: LoadedFlow, givens: Givens, isFrozen = false): Promise<Launch> {
  const { flow, folder, modules } = loaded;
  const graph = buildGraph(flow, givens.config);
  const scripts: Record<string, string> = {};
  for (const { name, definition } of graph.steps) {
    const { script } = definition.options;
    if (script === undefined) continue;
    scripts[name] = resolve(folder, isFrozen ? frozenScript(name, script) : script);
    await within(`step ${name}: `, () => readInput(scripts[name]));
  }
  return { ...loaded, ...givens, graph, scripts, parsedFiles: await parseFiles(flow, givens.files, modules) };
}

export function frozenScript(step: string, script: string): string {
  return `scripts/${step}/${basename(script)}`;
}

/** The bundle, and each script with the modules and packages that lie beside it. */
export async function packCode({ code, scripts }: Launch): Promise<PackedFile[]> {
  const files: PackedFile[] = code ? [{ path: BUNDLE_FILE, bytes: Buffer.from(await code.portable()) }] : [];
  for (const [step, script] of Object.entries(scripts)) {
    for (const path of new Set([basename(script), ...(await pythonFilesIn(dirname(script), ''))]))
      files.push({ path: `scripts/${step}/${path}`, bytes: (await readInput(join(dirname(script), path))).bytes });
  }
  return files;
}

async function pythonFilesIn(root: string, prefix: string): Promise<string[]> {
  const entries = await readdir(join(root, prefix), { withFileTypes: true });
  if (prefix && !entries.some(({ name }) => name === '__init__.py')) return [];
  const found = entries.map(async (entry) =>
    entry.isDirectory()
      ? pythonFilesIn(root, `${prefix}${entry.name}/`)
      : entry.name.endsWith('.py')
        ? [prefix + entry.name]
        : [],
  );
  return (await Promise.all(found)).flat().sort();
}
