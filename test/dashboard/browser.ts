import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { cleanUps } from '../e2e/support/process.js';
import { findProgram, lacks } from '../e2e/support/tools.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
export const lacksBrowser = lacks(...NAMES);

let browser: Promise<Browser> | undefined;

/** The test fails if the page throws, opens a dialog unasked, or requests anything from another machine. */
export async function open(url: string, options: BrowserContextOptions = {}) {
  if (!browser) {
    browser = chromium.launch({ executablePath: findProgram(...NAMES), args: ['--disable-background-networking'] });
    cleanUps.unshift(async () => (await browser!).close());
  }
  const context = await (
    await browser
  ).newContext({ locale: 'en-GB', viewport: { width: 1400, height: 900 }, ...options });
  const page = await context.newPage();
  const mishaps: string[] = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (line) => line.text().includes('Content Security Policy') && mishaps.push(line.text()));
  page.on('request', (it) => /^(file:|data:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(it.url()) || mishaps.push(it.url()));
  onTestFinished(async () => {
    await context.close();
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
export const list = (page: Page, name: string) => page.getByRole('listbox', { name, exact: true });
export const textOf = (locator: Locator) => expect.poll(() => locator.innerText());
export const finished = (page: Page) => page.locator('.run-name').getByText('Finished').waitFor();

export async function figure(page: Page, name: RegExp) {
  const value = page.locator('.figures div', { has: page.locator('dt', { hasText: name }) }).locator('dd');
  return Number((await value.innerText()).replaceAll(',', ''));
}

export async function choose(page: Page, files: Record<string, string | object>) {
  await page.getByLabel('Search for').selectOption('');
  const picked = Object.entries(files).map(([name, content]) => {
    const buffer = Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
    return { name, mimeType: 'application/octet-stream', buffer };
  });
  await page.locator('input[type=file]').setInputFiles(picked);
}

/** Selects a stop or a vehicle. */
export async function find(page: Page, name: string) {
  await page.getByRole('searchbox').fill(name);
  await page.keyboard.press('Enter');
}

export const selectedVehicle = (page: Page) => page.locator('.card-head h2').innerText();

export async function vehicleOf(page: Page, stop: string) {
  await find(page, stop);
  await page.locator('.stop-card h3', { hasText: stop }).waitFor();
  return selectedVehicle(page);
}

export async function moveTo(page: Page, vehicle: string) {
  await page.locator('.move-form select').first().selectOption({ label: vehicle });
  await button(page, 'Move').click();
}

/** Presses a button that leads to a new run, and waits for that to end. */
export async function submit(page: Page, name: string) {
  const before = page.url();
  await button(page, name).click();
  await page.waitForURL((url) => url.href !== before);
  await page.getByLabel('Your changes').waitFor({ state: 'detached' });
  await finished(page);
  await button(page, 'Download').waitFor();
}

/** The mean height on the map of the pixels that have just that colour; NaN if there are none. */
export function heightOf(page: Page, colour: string) {
  return page
    .locator('.map-panel canvas')
    .last()
    .evaluate(
      (canvas: any, wanted) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const rows: number[] = [];
        for (let at = 0; at < data.length; at += 4) {
          if (((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === wanted)
            rows.push(Math.floor(at / 4 / canvas.width));
        }
        return rows.reduce((sum, row) => sum + row, 0) / rows.length;
      },
      parseInt(colour.slice(1), 16),
    );
}
