// What `dray serve` and `dray worker` have in common.
import { availableParallelism, totalmem } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import type { Command, Option } from 'commander';
import type { Logger } from 'pino';
import { onInterrupt } from '../base/interrupt.js';
import type { MapOptions } from '../roads/settings.js';
import { DEFAULT_LIMITS, type Limits } from '../runs/limits.js';
import type { FrontSettings } from '../server/front.js';
import { flag, switchFlag, wholeNumber } from './flags.js';
import { runtimesFlag, secretsKeyFlag } from './lab-flags.js';
import { openRoads, takingRoads, type RoadFlags } from './road-flags.js';

/** The longest that a Node timer can wait is a little over 24 days. */
const TIMER_SECONDS = 24 * 24 * 3600;
/** A process names all its runs in one statement, and SQLite's may have 32,766 values. */
const MOST_RUNS = 15_000;

/** Within the 30 s that Kubernetes allows, and that compose.yaml asks for. */
const LAST_EXIT_MS = 20_000;

const LIMIT_FLAGS: Readonly<Record<keyof Limits, { help: string; least?: number; most?: number; isOfServer?: true }>> =
  {
    maxMessageMib: { help: 'size of a request', most: 2047, isOfServer: true },
    maxIncomingMib: { help: 'total size of the requests being received and read', isOfServer: true },
    maxNesting: { help: 'depth of JSON', most: 1000, isOfServer: true },
    maxTasks: { help: 'tasks in a model' },
    maxVehicles: { help: 'vehicles in a model' },
    maxCapacityDimensions: { help: 'capacity dimensions in a model' },
    maxFlows: { help: 'arcs times their products in a sourcing model' },
    maxMatrixCells: { help: 'cells in the dense matrices of a model or an answer' },
    maxMatrixElements: { help: 'elements in the answer to a matrix request' },
    maxTimeLimitSeconds: { help: 'length of a run', most: TIMER_SECONDS },
    maxThreads: { help: 'threads of one run' },
    maxConcurrentSolves: { help: 'runs that search at once in this process', most: 1024 },
    maxQueuedRuns: { help: 'runs that wait for their turn', least: 0, most: MOST_RUNS, isOfServer: true },
    maxQueuedMib: { help: 'total size of the requests that wait', isOfServer: true },
    maxStoredMib: { help: 'total size of the uploads, requests and plans kept', isOfServer: true },
    maxWorkerMib: { help: "one thread's JavaScript heap", least: 32 },
    maxAppSeconds: { help: "length of a pushed program's run", most: TIMER_SECONDS },
    maxAppOutputMib: { help: "size of such a run's results", most: 500 },
    maxUnpackedMib: { help: "size of an app's files, or of a run's input files, once unpacked" },
    maxExperimentRuns: { help: 'runs in an experiment', most: 100_000, isOfServer: true },
  };

type SharedSettings = Omit<FrontSettings, 'isListening' | 'isWorker' | 'retention'>;

export interface ServiceFlags extends Partial<Limits>, RoadFlags, Omit<SharedSettings, 'limits' | 'openRoads'> {
  readonly logLevel: string;
  readonly cpu: number;
  readonly memory: number;
  readonly gpu: number;
}

export const port = wholeNumber(0, 65_535);

export function takingServiceFlags(command: Command, role: 'server' | 'worker'): Command {
  const levels = ['debug', 'info', 'warn', 'error', 'silent'];
  command
    .addOption(flag('--host <address>', 'address to listen on').default('127.0.0.1'))
    .addOption(switchFlag(command, '--insecure', 'allow a host other than loopback, although there are no API keys'))
    .addOption(flag('--tls-cert <file>', 'use TLS, with this certificate and its chain, as PEM'))
    .addOption(flag('--tls-key <file>', "that certificate's private key"))
    .addOption(flag('--tls-client-ca <file>', 'ask clients for a certificate from one of these authorities'))
    .addOption(secretsKeyFlag())
    .addOption(runtimesFlag())
    .addOption(flag('--log-level <level>', 'least level logged').choices(levels).default('info'));
  const resource = (syntax: string, help: string, usual: number): Option =>
    flag(syntax, help).argParser(wholeNumber(0, 1e9)).default(usual).helpGroup("As a worker, for flows' remote steps:");
  command
    .addOption(resource('--cpu <n>', 'cores that it has', availableParallelism()))
    .addOption(
      resource(
        '--memory <mb>',
        'megabytes that it has',
        Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 1e6),
      ),
    )
    .addOption(resource('--gpu <n>', 'GPUs that it has', 0));
  takingRoads(command);
  for (const [name, { help, least = 1, most = 2 ** 31 - 1, isOfServer }] of Object.entries(LIMIT_FLAGS)) {
    if (isOfServer && role === 'worker') continue;
    const syntax = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} <n>`;
    const option = flag(syntax, help).argParser(wholeNumber(least, most));
    command.addOption(option.default(DEFAULT_LIMITS[name as keyof Limits]).helpGroup('Limits:'));
  }
  return command;
}

/** Starts a service, prints its greeting, and shuts it down on the first signal. */
export async function runService(
  flags: ServiceFlags,
  start: (settings: SharedSettings, log: Logger) => Promise<{ greeting: string; shutDown(): Promise<void> }>,
): Promise<void> {
  // Left to itself, V8 lets garbage pile up to four times the live heap, and a quiet server seems to leak for hours.
  setFlagsFromString('--heap-growing-percent=50');
  const [{ pino }, { prepareDataDir }] = await Promise.all([import('pino'), import('../base/data-dir.js')]);
  const log = pino({ level: flags.logLevel, base: undefined }, process.stderr);
  // With PostgreSQL, only a map's cache needs the folder.
  if (!flags.database || flags.map) await prepareDataDir(flags.dataDir);
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = flags[name] ?? limits[name];

  let signal: Promise<string> | undefined;
  // A map can take minutes to prepare, and until that is done an interrupt simply ends all.
  const openRoadsAndListen = (): ReturnType<typeof openRoads> =>
    openRoads(flags, logOfMap(log)).finally(() => {
      signal = new Promise(onInterrupt);
    });
  const { cpu, memory, gpu } = flags;
  const service = await start({ ...flags, limits, capacity: { cpu, memory, gpu }, openRoads: openRoadsAndListen }, log);
  process.stdout.write(`${service.greeting}\n`);
  log.info({ signal: await signal }, 'shutting down');
  // A connection to a database that has gone silent could hold the process for a minute.
  setTimeout(() => process.exit(), LAST_EXIT_MS).unref();
  await service.shutDown();
}

function logOfMap(log: Logger): MapOptions {
  let last = '';
  return {
    onNote: (note) => log.warn(note),
    onProgress: (stage, share) => {
      const percent = 10 * Math.floor(10 * share);
      if (last !== stage + percent) log.info({ stage, percent }, 'preparing the map');
      last = stage + percent;
    },
  };
}
