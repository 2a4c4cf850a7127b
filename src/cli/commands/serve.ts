import type { Command } from 'commander';
import type { Logger } from 'pino';
import type { MapOptions } from '../../roads/settings.js';
import { DEFAULT_LIMITS, type Limits } from '../../runs/limits.js';
import { flag, readSwitch, wholeNumber } from '../flags.js';
import { onInterrupt } from '../interrupt.js';
import { openRoads, takingRoads, type RoadFlags } from '../road-flags.js';

/** The longest that a Node timer can wait is a little over 24 days. */
const TIMER_HOURS = 24 * 24;

const LIMIT_FLAGS: Readonly<Record<keyof Limits, { help: string; least?: number; most?: number }>> = {
  maxMessageMib: { help: 'size of a request', most: 2047 },
  maxTasks: { help: 'tasks in a model' },
  maxVehicles: { help: 'vehicles in a model' },
  maxCapacityDimensions: { help: 'capacity dimensions in a model' },
  maxMatrixCells: { help: 'cells in the dense matrices of a model or an answer' },
  maxMatrixElements: { help: 'elements in the answer to a matrix request' },
  maxTimeLimitSeconds: { help: 'length of a run', most: TIMER_HOURS * 3600 },
  maxThreads: { help: 'threads of one run' },
  maxConcurrentSolves: { help: 'runs that search at once' },
  maxQueuedRuns: { help: 'runs that wait for their turn', least: 0 },
  maxQueuedMib: { help: 'total size of the requests that wait' },
  maxStoredMib: { help: 'total size of the uploads, requests and results kept' },
  maxStoredHours: { help: 'how long each of those is kept', most: TIMER_HOURS },
  maxWorkerMib: { help: "one worker's JavaScript heap", least: 32 },
};

interface ServeFlags extends Limits, RoadFlags {
  readonly host: string;
  readonly grpcPort: number;
  readonly httpPort: number;
  readonly logLevel: string;
  readonly insecure: boolean;
}

export function addServe(program: Command): void {
  const port = wholeNumber(0, 65_535);
  const insecure = flag('--insecure', 'allow a host other than loopback, although nothing checks who calls');
  const command = program
    .command('serve')
    .description('run the service')
    .addOption(flag('--host <address>', 'address to listen on').default('127.0.0.1'))
    .addOption(flag('--grpc-port <port>', 'port for gRPC; 0 takes a free one').argParser(port).default(50_051))
    .addOption(flag('--http-port <port>', 'port for HTTP health checks').argParser(port).default(8080))
    .addOption(insecure)
    .addOption(flag('--log-level <level>', 'least level logged').choices(['info', 'error', 'silent']).default('info'))
    .addHelpText('after', '\nExample:\n  dray serve --grpc-port 50052 --map region.osm.pbf --max-concurrent-solves 4')
    .action((flags: ServeFlags) => serve({ ...flags, insecure: readSwitch(command, insecure) }));
  takingRoads(command);

  for (const [name, { help, least = 1, most = 2 ** 31 - 1 }] of Object.entries(LIMIT_FLAGS)) {
    const syntax = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} <n>`;
    const option = flag(syntax, help).argParser(wholeNumber(least, most));
    command.addOption(option.default(DEFAULT_LIMITS[name as keyof Limits]).helpGroup('Limits:'));
  }
}

async function serve(flags: ServeFlags): Promise<void> {
  const { host, grpcPort, httpPort, dataDir, insecure } = flags;
  const [{ pino }, { startServer }, { checkHost, prepareDataDir }] = await Promise.all([
    import('pino'),
    import('../../server/server.js'),
    import('../../server/preflight.js'),
  ]);
  const log = pino({ level: flags.logLevel, base: undefined }, process.stderr);
  // A map can take minutes to prepare, so mistakes are found first, and until it is done an interrupt simply ends all.
  checkHost(host, insecure);
  await prepareDataDir(dataDir);
  const roads = await openRoads(flags, logOfMap(log));

  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = flags[name];
  const signal = new Promise<string>(onInterrupt);
  const server = await startServer({ host, grpcPort, httpPort, dataDir, insecure, limits, roads }, log);
  process.stdout.write(`Dray is serving gRPC on ${server.grpcAddress} and HTTP on ${server.httpAddress}\n`);
  log.info({ signal: await signal }, 'shutting down');
  await server.shutDown();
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
