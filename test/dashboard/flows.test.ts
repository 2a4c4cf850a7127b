import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flow } from '../../src/flows/index.js';
import { connectTo, openLab } from '../apps/support.js';
import { button, lacksBrowser, open, textOf } from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';

test.skipIf(lacksBrowser)("a flow's graph fills in live, and each task has its log and its artifacts", async () => {
  const lab = await openLab();
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  const f = flow('depot');
  const items = f.step('items', {}, () => ['north', 'south', 'west']);
  const plans = f.step('plan', { needs: [items.each()] }, async ([item], { logger, report }) => {
    logger.info(`planning ${item} ${MARKUP}`);
    if (item === 'south') await released;
    report(`<h1>${item}</h1>`);
    return { item };
  });
  f.step('publish', { needs: [plans.join()] }, () => Promise.reject(new Error('no printer')));
  const running = f.run({ dataDir: lab.dataDir, maxParallel: 2, log: () => {} }).catch(() => {});

  const page = await open(`http://${lab.httpAddress}/#/flows`);
  await page.getByRole('table').getByRole('link').click();
  const step = (name: string) => page.getByRole('group', { name: 'Steps' }).getByRole('button', { name });
  await textOf(step('plan')).toContain('2 of 3 done');
  await textOf(step('publish')).toContain('waiting');
  const [first, second] = [await step('items').boundingBox(), await step('plan').boundingBox()];
  expect([second!.x > first!.x + first!.width, await page.locator('.edge').count()]).toEqual([true, 2]);
  await step('plan').click();
  await button(page, 'plan_1').click();
  await textOf(page.getByLabel('Log')).toContain(`planning south ${MARKUP}`);

  release();
  await running;
  await textOf(page.getByLabel('result', { exact: true })).toContain('"item": "south"');
  await textOf(page.getByRole('alert')).toContain('publish_0: failed: no printer');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download report').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('<h1>south</h1>');
});

test('a run that was launched on the store is for admins only', async () => {
  const lab = await openLab();
  const f = flow('private');
  f.step('a', {}, () => 1);
  const { runId } = await f.run({ dataDir: lab.dataDir, log: () => {} });
  const admin = (await lab.keys.createKey({ name: 'admin', admin: true })).secret;
  const planner = (await connectTo(lab.address, admin).keys.createKey({ name: 'planner' })).secret;
  const statusOf = async (apitoken: string) =>
    (await fetch(`http://${lab.httpAddress}/api/flows/${runId}/task?step=a&place=0`, { headers: { apitoken } })).status;
  expect([await statusOf(admin), await statusOf(planner)]).toEqual([200, 404]);
});
