import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, dray } from '../e2e/support/process.js';

const manual = readFileSync(join(ROOT, 'docs/cli.md'), 'utf8');

const COMMANDS = ['', 'serve', 'worker', 'solve', 'validate', 'matrix', 'map', 'map build', 'init'].concat(
  ['', 'list', 'show', 'watch', 'cancel', 'delete'].map((name) => `runs ${name}`),
  ['', 'create', 'list', 'rotate', 'revoke'].map((name) => `keys ${name}`),
  [
    '',
    'update',
    'push',
    'run',
    'runs list',
    'runs show',
    'instances update',
    'secrets create',
    'inputs create',
    'input-sets create',
  ].map((name) => `apps ${name}`),
  ['', 'batch', 'scenario', 'acceptance', 'switchback', 'shadow', 'metrics', 'show', 'stop'].map(
    (name) => `experiments ${name}`,
  ),
  'compare',
  ['', 'run', 'resume', 'deploy', 'environment resolve', 'runs', 'result', 'tag'].map((name) => `flow ${name}`),
);

test.each(COMMANDS)('the help of dray %s has an example, and no flag that the manual lacks', async (command) => {
  const { code, stdout } = await dray([...command.split(' ').filter(Boolean), '--help']).done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/Examples?:\n {2}dray /);
  expect(stdout.match(/--[a-z-]+/g)!.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});
