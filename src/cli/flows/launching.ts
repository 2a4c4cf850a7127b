// The commands that load a flow's file.
import { Console } from 'node:console';
import type { Command } from 'commander';
import { invalid } from '../../base/errors.js';
import { reportError } from '../../base/exit.js';
import { onInterrupt } from '../../base/interrupt.js';
import { readInput } from '../../base/read-input.js';
import { suggest } from '../../base/suggest.js';
import { DRAY_VERSION } from '../../base/version.js';
import type { LaunchOptions, RunOptions, StoreOptions } from '../../flows/define/types.js';
import { buildGraph } from '../../flows/graph.js';
import { loadFlow, type LoadedFlow } from '../../flows/launch/code.js';
import { resolveConfig } from '../../flows/launch/configs.js';
import { prepareLaunch, readFlowInput, resolveGivens } from '../../flows/launch/launch.js';
import { describeGraph } from '../../flows/outline.js';
import { readProfile } from '../../flows/profile.js';
import { logToStderr as log, pathOf, runLoaded } from '../../flows/run/start.js';
import { openStore } from '../../flows/store/client.js';
import { refuseIdleFlags, type LabFlags } from '../lab-flags.js';
import { size } from '../numbers.js';
import { openRoadsAloud, type RoadFlags } from '../road-flags.js';
import { configsIn, describeParams, givenIn, refuseShadowed, type ConfigFlags } from './arguments.js';
import { printValue } from './printing.js';

interface Flags extends Omit<LabFlags, 'dataDir'>, StoreOptions, ConfigFlags {
  readonly help?: true;
  readonly input?: string;
  readonly tag?: string[];
  readonly environment?: boolean;
  readonly maxParallel?: number;
  readonly link?: true;
  readonly run?: string;
  readonly from?: string[];
  readonly app?: string;
  readonly versionId?: string;
  readonly step?: string;
  readonly force?: true;
  readonly alias?: string;
}

type Action = (flags: Flags, loaded: LoadedFlow, given: LaunchOptions) => Promise<void>;

function withFlow(takesParams: boolean, action: Action): (flags: Flags, command: Command) => Promise<void> {
  return async (flags, command) => {
    const [file, ...words] = command.args;
    if (flags.help && file === undefined) return command.outputHelp();
    if (file === undefined || file.startsWith('-'))
      throw invalid('file', "is needed first: the flow's, in TypeScript or JavaScript");
    if (!takesParams && words.length > 0) throw invalid(words[0], `is not an argument of \`flow ${command.name()}\``);
    // Stdout is for the result alone.
    globalThis.console = new Console(process.stderr);
    process.setSourceMapsEnabled(true);
    try {
      const loaded = await loadFlow(pathOf(file));
      const { flow, folder } = loaded;
      const typed = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
      if (flags.help) {
        command.outputHelp();
        if (takesParams)
          process.stdout.write(`\n${await describeParams(flow, await resolveConfig(flow, configsIn(flags), folder))}`);
      } else {
        if (takesParams && !process.argv.includes('--'))
          refuseShadowed(
            flow,
            typed.map(({ long }) => long!),
          );
        await action(flags, loaded, { ...configsIn(flags), ...givenIn(flow, words) });
      }
    } catch (error) {
      reportError(error);
    }
    // The flow's file may have left a timer or a connection open.
    process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  };
}

export const run = withFlow(true, async (flags, loaded, given) => {
  const source = flags.input === undefined ? undefined : await readInput(flags.input);
  await runAloud(flags, loaded, { ...given, input: source && readFlowInput(source.bytes, source.name) });
});

export const resume = withFlow(false, (flags, loaded) =>
  runAloud(flags, loaded, { resume: flags.run ?? true, from: flags.from }),
);

export const show = withFlow(false, async (flags, { flow, folder }, given) => {
  const graph = buildGraph(flow, await resolveConfig(flow, given, folder));
  for (const line of describeGraph(graph, DRAY_VERSION, flags.link ?? false)) log(line);
});

export const deploy = withFlow(true, async (flags, loaded, given) => {
  const [{ packFlow }, { withLab }, { printVersion }] = await Promise.all([
    import('../../flows/deploy/pack.js'),
    import('../with-lab.js'),
    import('../apps/views.js'),
  ]);
  const launch = await prepareLaunch(loaded, await resolveGivens(loaded, given, true));
  const profile = await readProfile(flags, loaded.flow.profile);
  const store = await openStore(profile.place);
  const archive = await packFlow(launch, store, profile, {
    tags: flags.tag,
    environment: flags.environment,
    log,
  }).finally(() => store.close());
  const { name, description, schedule } = launch.graph;
  log(
    `Froze ${name} into ${size(archive.length)}.${schedule ? ` A server runs it at "${schedule.cron}", ${schedule.timeZone}.` : ''}`,
  );
  const push = { appId: flags.app ?? name, archive, versionId: flags.versionId, description };
  printVersion(await withLab({ ...flags, ...profile.place }, true, ({ apps }) => apps.pushApp(push)));
});

export const resolveEnvironments = withFlow(false, async (flags, { flow, folder }, given) => {
  const [{ Environments }, { isLocked, resolveSteps }] = await Promise.all([
    import('../../flows/environments/registry.js'),
    import('../../flows/environments/steps.js'),
  ]);
  const graph = buildGraph(flow, await resolveConfig(flow, given, folder));
  const steps = graph.steps.filter(({ name }) => name === (flags.step ?? name));
  if (steps.length === 0)
    throw invalid(
      '--step',
      `names no step; ${suggest(
        flags.step!,
        graph.steps.map(({ name }) => name),
      )}`,
      flags.step,
    );
  const store = await openStore((await readProfile(flags, flow.profile)).place);
  try {
    const registry = new Environments(store);
    const resolved = await resolveSteps(registry, { ...graph, steps }, log, { force: flags.force });
    const locked = Object.values(resolved).filter(isLocked);
    if (flags.alias !== undefined) {
      const count = new Set(locked.map(({ hash }) => hash)).size;
      if (count !== 1)
        throw invalid('--alias', `names one environment, but there are ${count}; choose one with --step`);
      await registry.name(flags.alias, locked[0]);
    }
    printValue(resolved);
  } finally {
    await store.close();
  }
});

async function runAloud(flags: Flags, loaded: LoadedFlow, options: RunOptions): Promise<void> {
  const { profile, dataDir, database, tag: tags, environment, maxParallel, link, runtimes, secretsKeyFile } = flags;
  const { place } = await readProfile(flags, loaded.flow.profile);
  await refuseIdleFlags({ ...flags, ...place });
  const interruption = new AbortController();
  onInterrupt(() => interruption.abort());
  const local = { runtimes, secretsKeyFile, openRoads: () => openRoadsAloud({ ...flags, ...place } as RoadFlags) };
  const settings = {
    ...options,
    profile,
    dataDir,
    database,
    tags,
    environment,
    maxParallel,
    link,
    signal: interruption.signal,
  };
  const { result } = await runLoaded(loaded, settings, local);
  if (result !== undefined) printValue(result);
}
