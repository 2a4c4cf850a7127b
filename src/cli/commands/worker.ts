import type { Command } from 'commander';
import { flag } from '../flags.js';
import { port, runService, takingServiceFlags, type ServiceFlags } from '../service-flags.js';

const EXAMPLES = `
Give it the same map and limits as the servers.

Example:
  dray worker --database postgres://dray@localhost/dray --map region.draymap`;

interface WorkerFlags extends ServiceFlags {
  readonly httpPort?: number;
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('solve runs from the shared queue')
    .addOption(flag('--database <url>', 'the PostgreSQL database that the servers use').makeOptionMandatory())
    .addOption(flag('--http-port <port>', 'port for health and metrics; by default none is opened').argParser(port));
  takingServiceFlags(command, 'worker').addHelpText('after', EXAMPLES).action(work);
}

function work(flags: WorkerFlags): Promise<void> {
  return runService(flags, async (settings, log) => {
    const { startWorker } = await import('../../server/worker.js');
    const worker = await startWorker({ ...settings, httpPort: flags.httpPort }, log);
    const http = worker.httpAddress ? `, with HTTP on ${worker.httpAddress}` : '';
    return { ...worker, greeting: `Dray is working on up to ${settings.limits.maxConcurrentSolves} at once${http}` };
  });
}
