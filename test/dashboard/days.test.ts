import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { serve, type Service } from '../e2e/support/service.js';
import { line, twoHomes } from '../periodic/support.js';
import { button, choose, figure, find, lacksBrowser, list, open, submit, textOf } from './browser.js';

const options = { maxIterations: 3000 };
const twoJobs = { model: line({ A: [10], B: [12] }), options };
const cells = (page: Page, row = 0) => page.locator('.calendar tbody tr').nth(row).locator('td[aria-selected]');
const workloads = async (page: Page, row = 0) => (await cells(page, row).allInnerTexts()).sort();

describe.skipIf(lacksBrowser)('a plan of many days', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve()));

  async function plan(request: object) {
    const page = await open(`http://${service.httpAddress}/`);
    await choose(page, { 'days.json': request });
    await button(page, 'Download').waitFor();
    return page;
  }

  async function expectBothPoints(page: Page) {
    await expect.poll(() => workloads(page)).toEqual(['', '44']);
    expect([await figure(page, /^Cost/), await figure(page, /^Imbalance/)]).toEqual([29, 22]);
    await list(page, 'Plans of the frontier').press('ArrowRight');
    await expect.poll(() => workloads(page)).toEqual(['30', '34']);
    expect([await figure(page, /^Cost/), await figure(page, /^Imbalance/)]).toEqual([54, 2]);
  }

  test('has a point to pick, a calendar and days, and the point can be kept', async () => {
    const page = await plan(twoJobs);
    await expectBothPoints(page);
    await cells(page).filter({ hasText: '34' }).click();
    await textOf(list(page, 'Stops of the route')).toMatch(/Start.*B.*End/s);
    const dayOfB = await page.locator('.day-stepper').innerText();
    await find(page, 'A');
    await textOf(list(page, 'Stops of the route')).toMatch(/Start.*A.*End/s);
    expect(await page.locator('.day-stepper').innerText()).not.toBe(dayOfB);
    await button(page, 'The day after').click();
    await textOf(page.locator('.day-stepper')).toBe(dayOfB);

    const search = page.url();
    await submit(page, 'Save as a new run');
    await expect.poll(() => list(page, 'Plans of the frontier').getByRole('option').count()).toBe(1);
    expect([page.url() === search, await figure(page, /^Cost/)]).toEqual([false, 54]);
  });

  test('of territories is shown in hours, for each representative', async () => {
    const page = await plan({ model: twoHomes({ X: 5, Y: 10 }, { intraTerritoryBalance: 0 }), options });
    await expect.poll(() => workloads(page)).toEqual(['', '1:00']);
    await list(page, 'Plans of the frontier').getByRole('option').last().click({ force: true });
    await expect
      .poll(() => Promise.all([workloads(page, 0), workloads(page, 1)]))
      .toEqual([
        ['', '0:30'],
        ['', '1:00'],
      ]);

    await button(page, 'Download').click();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, /CSV/).click()]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^\W?Day,Vehicle,.*\n[12],T1,[12],stop,X,planned/s);
  });

  test('is in the HTML file that dray solve writes', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'days.json'), JSON.stringify(twoJobs));
    expect((await dray(['solve', 'days.json', '--out=plan.html'], { cwd: folder }).done).code).toBe(0);
    await expectBothPoints(await open(pathToFileURL(join(folder, 'plan.html')).href, { offline: true }));
  });
});
