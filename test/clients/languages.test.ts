import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, dray, launch, scratchFolder } from '../e2e/support/process.js';
import { serve } from '../e2e/support/service.js';
import { certify, lacks } from '../e2e/support/tools.js';

const PYTHON = join(ROOT, 'clients/python/.venv/bin/python');
const COMPILING = { timeout: 300_000 };

// The places lie on one meridian. Both plans drive 0.14°, and the estimate adds 30% to that.
const driving = 0.5 * 1.3 * 6371 * 0.14 * (Math.PI / 180);
const PRINTED = [
  `Planned: ${(80 + driving).toFixed(2)} for baker > grocer, school`,
  `Evaluated: ${(40 + driving).toFixed(2)} for baker > grocer > school`,
  '  Shift-start:van-1: capacity: "load" reaches 750, where 500 is allowed',
  '  baker: capacity: "load" reaches 550, where 500 is allowed',
  `Re-optimised: ${(80 + driving).toFixed(2)} for baker > grocer, school`,
  'Refused: model.jobs[2].penalty must not be negative',
];

async function serveWithKey(flags: string[] = []) {
  const dataDir = `--data-dir=${scratchFolder()}`;
  const { stdout: key } = await dray(['keys', 'create', 'tester', dataDir]).done;
  return { DRAY_SERVER: (await serve([dataDir, ...flags])).address, DRAY_API_KEY: key.trim() };
}

async function run(language: string, [program, ...args]: string[], env: object) {
  const { code, stdout, stderr } = await launch(program, args, { env, cwd: join(ROOT, 'clients', language) }).done;
  if (code !== 0) throw new Error(stdout + stderr);
  return stdout;
}

describe('the example', () => {
  let env: object;
  beforeAll(async () => void (env = await serveWithKey()));

  for (const [language, ...command] of [
    ['typescript', 'npm', 'run', '--silent', 'example'],
    ['python', PYTHON, 'example.py'],
    ['go', 'go', 'run', './example'],
  ]) {
    test.skipIf(lacks(command[0]))(`in ${language} plans, evaluates and re-optimises`, COMPILING, async () => {
      expect((await run(language, command, env)).trimEnd().split('\n')).toEqual(PRINTED);
    });
  }
});

describe.skipIf(lacks('openssl'))('with a key and mutual TLS', () => {
  let env: object;
  beforeAll(async () => {
    const folder = scratchFolder();
    const [server, client] = ['server', 'client'].map((name) => certify(folder, name));
    const flags = [`--tls-cert=${server.cert}`, `--tls-key=${server.key}`, `--tls-client-ca=${client.cert}`];
    const files = { DRAY_TEST_CA: server.cert, DRAY_TEST_CERT: client.cert, DRAY_TEST_KEY: client.key };
    env = { ...(await serveWithKey(flags)), ...files };
  });

  test.skipIf(lacks(PYTHON))("the Python client's own tests pass", async () => {
    const output = await run('python', [PYTHON, '-m', 'pytest', '-q', '-p', 'no:cacheprovider'], env);
    expect(output).toMatch(/^\d+ passed in/m);
  });

  test.skipIf(lacks('go'))("the Go client's own tests pass", COMPILING, async () => {
    const output = await run('go', ['go', 'test', '-count=1', '-v', '.'], env);
    expect(output).toContain('--- PASS');
    expect(output).not.toContain('--- SKIP');
  });
});
