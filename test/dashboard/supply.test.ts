import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { PALETTES } from '../../clients/dashboard/plan/colours.js';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { serve } from '../e2e/support/service.js';
import { twoSources } from '../sourcing/support.js';
import { button, choose, figure, find, heightOf, lacksBrowser, list, open, textOf } from './browser.js';

const NAME = '<b>S1</b>';
const model = JSON.parse(JSON.stringify(twoSources()).replaceAll('"S1"', JSON.stringify(NAME)));
model.nodes[2].maximumSources = 1;
model.nodes.forEach((node: any, i: number) => (node.geocode = { longitude: i, latitude: i % 2 }));

async function expectPlan(page: Page) {
  expect([await figure(page, /^Cost/), await figure(page, /^Lower bound/)]).toEqual([2060, 2060]);
  await textOf(page.getByLabel('The plan in figures')).toMatch(/Gap\s+none: optimal\s+Sites in use\s+1 of 2/);
  await textOf(list(page, 'Plants and warehouses')).toMatch(/<b>S1<\/b>\s+sends 60 to 1 node\s+S2\s+idle/);
  await expect.poll(() => heightOf(page, PALETTES.light[0])).toBeGreaterThan(0);
  await page.getByRole('img', { name: 'The cost and its lower bound over time' }).locator('canvas').waitFor();
  await find(page, 'c');
  await textOf(page.getByLabel('The selected node')).toMatch(
    /C\s*Customer\s+Gets\s+60\s+Consumes\s+60\s+Penalties\s+2,000.00/,
  );
  await list(page, 'Flows of the node').getByText(NAME).click();
  await textOf(page.getByLabel('The selected node')).toMatch(/Plant\s+Produces\s+60/);
  await page.getByRole('tab', { name: 'Costs' }).click();
  await textOf(page.getByLabel('The cost broken down')).toMatch(
    /Transport by lanes\s+3%\s+60.00\s+Other penalties\s+97%\s+2,000.00/,
  );
}

describe.skipIf(lacksBrowser)('a sourcing plan', () => {
  test('has its flows on the map, its costs and its gap', async () => {
    const page = await open(`http://${(await serve()).httpAddress}/`);
    await choose(page, { 'network.json': { model } });
    await button(page, 'Download').waitFor();
    await expectPlan(page);
    expect(await button(page, 'Re-optimise').count()).toBe(0);
  });

  test('is the same in an HTML file', async () => {
    const out = join(scratchFolder(), 'plan.html');
    expect((await dray(['solve', '-', `--out=${out}`], { input: JSON.stringify({ model }) }).done).code).toBe(0);
    await expectPlan(await open(pathToFileURL(out).href, { offline: true }));
  });
});
