import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { invalid } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import type { FlowDefinition } from '../define/types.js';
import { berth, packageFoldersOf } from './berth.js';
import { attempting } from './check.js';
import { checkDeclarations } from './declarations.js';
import { importing } from './importing.js';
import { parserModulesOf, type Modules } from './parse-files.js';

/** A flow's code, as other processes can load it. */
export interface Code {
  readonly bundle: string;
  /** The host's, for steps with no environment. */
  readonly packageFolders: readonly string[];
  /** The same for another machine. */
  portable(): Promise<string>;
}

export interface LoadedFlow {
  readonly flow: FlowDefinition;
  /** What its own paths are from. */
  readonly folder: string;
  readonly modules: Modules;
  /** Absent for a flow that is only in this process. */
  readonly code?: Code;
}

export interface BundleExports {
  readonly main: Record<string, unknown>;
  readonly modules: Modules;
}

export async function loadFlow(file: string): Promise<LoadedFlow & { code: Code }> {
  await readInput(file);
  const { bundle } = await import('./bundle.js');
  const packageFolders = packageFoldersOf(dirname(file));
  let text = await bundle(file, { isPortable: false });
  let loaded = await importBundle(text, packageFolders, file);
  const modules = parserModulesOf(flowIn(loaded, file));
  if (modules.length > 0)
    loaded = await importBundle((text = await bundle(file, { isPortable: false, modules })), packageFolders, file);
  const code = { bundle: text, packageFolders, portable: () => bundle(file, { isPortable: true, modules }) };
  return { flow: flowIn(loaded, file), folder: dirname(file), modules: loaded.modules, code };
}

/** A flow that the caller has made. Its own paths are from the working folder. */
export async function inThisProcess(flow: FlowDefinition): Promise<LoadedFlow> {
  checkDeclarations(flow);
  const folder = process.cwd();
  const modules: Record<string, Modules[string]> = {};
  for (const path of parserModulesOf(flow)) modules[path] = await importSource(resolve(folder, path));
  return { flow, folder, modules };
}

/** The exports of a TypeScript or JavaScript file. */
export async function importSource(file: string): Promise<Record<string, unknown>> {
  const text = await (await import('./bundle.js')).bundle(file, { isPortable: false });
  return (await importBundle(text, packageFoldersOf(dirname(file)), file)).main;
}

export function flowIn({ main }: BundleExports, file: string): FlowDefinition {
  const { definition } = (main.default ?? {}) as { definition?: FlowDefinition };
  if (definition === undefined)
    throw invalid(file, 'must export a flow by default, as in `export default f.returns(last)`');
  return checkDeclarations(definition);
}

export async function importBundle(
  text: string,
  packageFolders: readonly string[],
  name: string,
): Promise<BundleExports> {
  const scratch = await mkdtemp(join(tmpdir(), 'dray-flow-'));
  try {
    const url = pathToFileURL(await berth(scratch, text, packageFolders)).href;
    return await attempting(name, 'cannot be loaded', () => importing.run(true, () => import(url)));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
