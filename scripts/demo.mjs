// Starts the service on free ports, runs the example client against it, and shuts the service down.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './commands.mjs';

const DEMO = 'clients/typescript/dist/clients/typescript/examples/demo.js';

const seconds = process.argv[2] ?? '6';
const dataDir = mkdtempSync(join(tmpdir(), 'dray-demo-'));
const flags = ['--host=127.0.0.1', '--grpc-port=0', '--http-port=0', '--log-level=error', `--data-dir=${dataDir}`];
const server = spawn(process.execPath, ['dist/cli/main.js', 'serve', ...flags], {
  cwd: ROOT,
  stdio: ['ignore', 'pipe', 'inherit'],
});
const serverExit = once(server, 'exit');
// On a signal the server sends its final plan, the client prints it, and the rest goes as usual.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill());

process.exitCode = 1;
try {
  for await (const banner of createInterface(server.stdout)) {
    console.log(`${banner}\n`);
    const address = /gRPC on (\S+)/.exec(banner)[1];
    const args = [DEMO, address, 'examples/deliveries.json', seconds];
    const [code] = await once(spawn(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }), 'exit');
    process.exitCode = code ?? 1;
    break;
  }
} finally {
  server.kill();
  await serverExit;
  rmSync(dataDir, { recursive: true, force: true });
}
