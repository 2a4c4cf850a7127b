import { InvalidArgumentError, type Command } from 'commander';
import { duration, flag, period, switchFlag } from '../flags.js';
import { port, runService, takingServiceFlags, type ServiceFlags } from '../service-flags.js';

const EXAMPLES = `
Examples:
  dray serve --grpc-port 50052 --map region.osm.pbf --max-concurrent-solves 4
  dray serve --database postgres://dray@localhost/dray`;

interface ServeFlags extends ServiceFlags {
  readonly grpcPort: number;
  readonly httpPort: number;
  readonly withWorker: boolean;
  readonly patience: number;
  readonly keepRuns: number;
  readonly keepUploads: number;
  readonly tileUrl?: string;
  readonly tileAttribution?: string;
}

export function addServe(program: Command): void {
  const command = program.command('serve').description('run the service');
  const keep = (syntax: string, description: string, usual: string): ReturnType<typeof flag> =>
    flag(syntax, description).argParser(period).default(period(usual), usual);
  command
    .addOption(flag('--grpc-port <port>', 'port for gRPC; 0 takes a free one').argParser(port).default(50_051))
    .addOption(
      flag('--http-port <port>', "port for the dashboard, Icepack's protocol, health and metrics")
        .argParser(port)
        .default(8080),
    )
    .addOption(flag('--database <url>', 'keep runs in PostgreSQL, and leave them for `dray worker` to solve'))
    .addOption(switchFlag(command, '--with-worker', 'with --database, be a worker too'))
    .addOption(flag('--tile-url <url>', 'map tiles for the dashboard, with {z}, {x} and {y}').argParser(tileUrl))
    .addOption(flag('--tile-attribution <text>', 'the credit that those tiles ask for'))
    .addOption(keep('--keep-runs <duration>', 'how long an ended run is kept, or forever', '30d'))
    .addOption(keep('--keep-uploads <duration>', 'how long an upload is kept after its last use', '24h'))
    .addOption(
      flag('--patience <duration>', 'how long a stream waits for a failing store, or for any worker')
        .argParser(duration)
        .default(20, '20s'),
    );
  takingServiceFlags(command, 'server').addHelpText('after', EXAMPLES).action(serve);
}

function tileUrl(text: string): string {
  // The host goes into a security policy, and {s} is the one placeholder that can stand there.
  const isAddress =
    /^https?:\/\/(\{s\}\.)?([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?\//i.test(text) && URL.canParse(text.replace('{s}', 'a'));
  const others = text.replace(/\{([szxyr]|-y)\}/g, '');
  if (isAddress && [/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(text)) && !others.includes('{')) return text;
  throw new InvalidArgumentError('Expected an address such as https://tiles.example.com/{z}/{x}/{y}.png.');
}

function serve(flags: ServeFlags, command: Command): Promise<void> {
  const { grpcPort, httpPort, database, withWorker: isWorker, patience: patienceSeconds } = flags;
  if (isWorker && !database) command.error('error: --with-worker needs --database');
  if (flags.tileAttribution && !flags.tileUrl) command.error('error: --tile-attribution needs --tile-url');
  const tiles = flags.tileUrl === undefined ? undefined : { url: flags.tileUrl, attribution: flags.tileAttribution };
  return runService(flags, async (settings, log) => {
    const { startServer } = await import('../../server/server.js');
    const { maxStoredMib } = settings.limits;
    const retention = { keepRunsSeconds: flags.keepRuns, keepUploadsSeconds: flags.keepUploads, maxStoredMib };
    const server = await startServer(
      { ...settings, grpcPort, httpPort, isWorker, patienceSeconds, retention, tiles },
      log,
    );
    if (database && !isWorker) log.info('searches are left for `dray worker`');
    return { ...server, greeting: `Dray is serving gRPC on ${server.grpcAddress} and HTTP on ${server.httpAddress}` };
  });
}
