// The program of an app whose type is flow. Its arguments are the bundle, and then the run's options.
import { Console } from 'node:console';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { takeFlowHost } from '../../apps/process/flow-host.js';
import { reportError } from '../../base/exit.js';
import { Store } from '../../runs/store/store.js';
import { Environments } from '../environments/registry.js';
import { isLocked } from '../environments/steps.js';
import { flowIn, importBundle } from '../launch/code.js';
import type { HeldFile } from '../launch/files.js';
import { checkInput, prepareLaunch, readFlowInput, type Launch } from '../launch/launch.js';
import { resolveParams } from '../launch/params.js';
import { Earlier } from '../run/earlier.js';
import { execute } from '../run/execute.js';
import { logToStderr as log } from '../run/start.js';
import { FlowRecords } from '../store/records.js';
import { decodeValue, deepFreeze, isPlainObject, plainJson } from '../values.js';
import { FROZEN_FILE, environmentPath, filePath, type Frozen } from './frozen.js';

async function main([bundleFile, ...options]: readonly string[]): Promise<void> {
  const began = performance.now();
  const { place, caller, appRunId } = takeFlowHost();
  const frozen = decodeValue({ type: 'value', bytes: await readFile(FROZEN_FILE) }) as Frozen;
  const launch = await launchOf(bundleFile, frozen, options);
  const { environments, bucket, usesWorkers, tags } = frozen;
  const store = await Store.open(place);
  try {
    const registry = new Environments(store);
    for (const environment of Object.values(environments).filter(isLocked))
      await registry.adopt(environment, () => readFile(environmentPath(environment.hash)));
    // If the app's run has been taken over, the flow goes on from where it was.
    const records = new FlowRecords(store);
    const [lost] = await records.runs({ appRunId, limit: 1 });
    const earlier = lost && (await Earlier.open(records, lost.flow, lost.id));
    earlier?.chooseSteps(launch.graph, []);
    const { result } = await execute(
      launch,
      { store, profile: { place, bucket, usesWorkers }, caller, appRunId, environments, log },
      { tags, earlier },
    );
    process.stdout.write(
      `${JSON.stringify(outputOf(plainJson(result, 'result'), (performance.now() - began) / 1000))}\n`,
    );
  } finally {
    await store.close();
  }
}

async function launchOf(bundleFile: string, frozen: Frozen, options: readonly string[]): Promise<Launch> {
  const bundle = await readFile(bundleFile, 'utf8');
  const exported = await importBundle(bundle, [], bundleFile);
  const flow = flowIn(exported, bundleFile);
  const config = deepFreeze(frozen.config);
  const given = Object.fromEntries(options.map((option) => option.slice('--'.length).split(/=(.*)/s)));
  const params = await resolveParams(flow, given, config, { frozen: frozen.params });
  const files: Record<string, HeldFile> = {};
  for (const [name, descriptor] of Object.entries(frozen.files))
    files[name] = { ...descriptor, bytes: await readFile(filePath(descriptor.hash)) };
  const input = await checkInput(flow.input, readFlowInput(await buffer(process.stdin), 'input'));
  const code = { bundle, packageFolders: [], portable: async () => bundle };
  return prepareLaunch(
    { flow, folder: process.cwd(), modules: exported.modules, code },
    { params, config, files, input },
    true,
  );
}

/** An app's own output passes through, so that experiments see its statistics. A number is the run's value. */
function outputOf(result: unknown, duration: number): object {
  const isOutput = isPlainObject(result) && ('solution' in result || 'solutions' in result);
  const output = isOutput
    ? result
    : { solution: result, statistics: typeof result === 'number' ? { result: { value: result } } : {} };
  const statistics = isPlainObject(output.statistics) ? output.statistics : {};
  return { ...output, statistics: { schema: 'v1', ...statistics, run: { ...(statistics.run as object), duration } } };
}

globalThis.console = new Console(process.stderr);
await main(process.argv.slice(2)).catch(reportError);
// The flow's file may have left a timer or a connection open.
process.stdout.write('', () => process.exit());
