import { expect, test } from 'vitest';
import { launch } from './support/process.js';

test('the demo shows the cost falling, prints a plan with reloads and breaks, and exits when told to', async () => {
  const demo = launch(process.execPath, ['scripts/demo.mjs', '30']);
  await demo.waitFor('stdout', /cost.*\n.*cost/);
  demo.child.kill('SIGTERM');
  const { code, stdout, stderr } = await demo.done;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });

  const costs = [...stdout.matchAll(/ s {2}cost +([\d.]+)/g)].map(([, cost]) => Number(cost));
  expect(costs.at(-1)).toBeLessThan(costs[0]);
  const drops = [...stdout.matchAll(/(\d+) drops?:/g)].map(([, count]) => Number(count));
  expect(drops.reduce((sum, count) => sum + count)).toBe(300);
  expect(stdout).toMatch(/break at 1\d:\d\d\n.*drops?:.*\n.*drops?:/);
  expect(stdout).not.toMatch(/Warning|Left out/);
});
