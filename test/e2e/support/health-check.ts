import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, launch } from './process.js';

/** Runs the Dockerfile's HEALTHCHECK command, and gives its exit code. */
export async function checkAsDockerWould({ httpAddress }: { httpAddress: string }, env = {}) {
  const [, command] = /^HEALTHCHECK .* CMD (\[.*\])$/m.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'))!;
  const [program, ...args] = JSON.parse(command);
  return (await launch(program, args, { env: { DRAY_HTTP_PORT: httpAddress.split(':')[1], ...env } }).done).code;
}
