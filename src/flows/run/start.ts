// The ways into a run, from code and from the command line.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalid } from '../../base/errors.js';
import { printable } from '../../base/printable.js';
import type { FlowDefinition, FlowResult, RunOptions } from '../define/types.js';
import { inThisProcess, loadFlow, type LoadedFlow } from '../launch/code.js';
import { importing } from '../launch/importing.js';
import { prepareLaunch, resolveGivens, type Givens } from '../launch/launch.js';
import { resolveParams } from '../launch/params.js';
import { readProfile } from '../profile.js';
import { openStore } from '../store/client.js';
import { FlowRecords } from '../store/records.js';
import { Earlier } from './earlier.js';
import { execute } from './execute.js';
import type { LocalSettings } from './service.js';

const GIVENS = ['params', 'files', 'configs', 'configValues', 'input'] as const;

export function logToStderr(line: string): void {
  process.stderr.write(`${printable(line.replaceAll('\t', '    '))}\n`);
}

export function pathOf(file: string | URL): string {
  return String(file).startsWith('file:') ? fileURLToPath(file) : resolve(String(file));
}

export async function runFile(file: string | URL, options: RunOptions): Promise<FlowResult> {
  refuseSelfStart();
  return runLoaded(await loadFlow(pathOf(file)), options);
}

export async function runDefinition(flow: FlowDefinition, options: RunOptions): Promise<FlowResult> {
  refuseSelfStart();
  if (options.file === undefined) return runLoaded(await inThisProcess(flow), options);
  const loaded = await loadFlow(pathOf(options.file));
  if (loaded.flow.name !== flow.name)
    throw invalid('file', `exports the flow ${loaded.flow.name}, and not ${flow.name}`);
  return runLoaded(loaded, options);
}

export async function runLoaded(loaded: LoadedFlow, options: RunOptions, local?: LocalSettings): Promise<FlowResult> {
  const { resume, from = [], log = logToStderr } = options;
  const idle = resume ? GIVENS.find((key) => options[key] !== undefined) : from.length > 0 && 'from';
  if (idle)
    throw invalid(idle, resume ? "cannot be given with resume, which takes the old run's" : 'is only for resume');
  const profile = await readProfile(options, loaded.flow.profile);
  // A flow that is refused leaves no store behind.
  const fresh = resume ? undefined : await prepareLaunch(loaded, await resolveGivens(loaded, options));
  const store = await openStore(profile.place);
  try {
    const earlier = resume
      ? await Earlier.open(new FlowRecords(store), loaded.flow.name, resume === true ? undefined : resume)
      : undefined;
    const launch = fresh ?? (await prepareLaunch(loaded, await withNewParams(loaded, await earlier!.givens())));
    earlier?.chooseSteps(launch.graph, from);
    const caller = { owner: '', isAdmin: true, seesAll: true };
    const environments = options.environment === false ? {} : undefined;
    return await execute(launch, { store, profile, caller, local, environments, log }, { ...options, earlier });
  } finally {
    await store.close();
  }
}

/** Parameters that the code has gained since get their defaults. */
async function withNewParams({ flow }: LoadedFlow, givens: Givens): Promise<Givens> {
  const added = Object.entries(flow.params ?? {}).filter(([name]) => !Object.hasOwn(givens.params, name));
  const defaults = await resolveParams({ ...flow, params: Object.fromEntries(added) }, {}, givens.config);
  return { ...givens, params: Object.freeze({ ...givens.params, ...defaults }) };
}

function refuseSelfStart(): void {
  if (importing.getStore())
    throw invalid('run()', "was called as the flow's own file was loaded; call it from another file");
}
