import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, cleanUps, dray, scratchFolder } from '../e2e/support/process.js';
import { serve, type Service } from '../e2e/support/service.js';
import { button, choose, figure, find, finished, lacksBrowser, open, selectedVehicle, textOf } from './browser.js';
import { corner } from './requests.js';

const MARKUP = '</script><!--<img id=x src=x><b id="x">';
const example = (name: string) => readFileSync(join(ROOT, 'examples', name), 'utf8');

describe.skipIf(lacksBrowser)('the dashboard', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve(['--map=examples/town.osm'])));
  const start = () => open(`http://${service.httpAddress}/`);

  test('lists every error of a refused file, with its place', async () => {
    const page = await start();
    const rows = Array.from({ length: 90 }, (_, row) => `order ${row},north,-20\n`);
    await choose(page, { 'fleet.csv': example('fleet.csv'), 'day.csv': `ID,Latitude,Longitude\n${rows.join('')}` });
    await page.getByRole('alert').waitFor();
    const lines = await page.getByRole('alert').getByRole('listitem').allInnerTexts();
    expect(lines.slice(0, 90)).toEqual(rows.map((_, row) => expect.stringMatching(`day.csv.*\\D${row + 2}\\D.*north`)));
  });

  test('takes files that are dropped on it, one sheet after the other', async () => {
    const page = await start();
    await page.getByLabel('Search for').selectOption('2');
    const drop = (name: string) =>
      page.evaluate(`{
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([${JSON.stringify(example(name))}], '${name}'));
        dispatchEvent(new DragEvent('drop', { dataTransfer }));
      }`);
    await drop('orders.csv');
    await textOf(page.getByRole('alert')).toContain('choose a file of vehicles');
    const streets = page.waitForResponse(/api\/streets/);
    await drop('fleet.csv');
    expect(await figure(page, /^Stops/)).toBe(8 + 2 * 2);
    expect((await streets).status()).toBe(200);
  });

  async function expectNamesAsText(page: Page) {
    await find(page, 'cafe');
    await textOf(page.locator('.stop-card h3')).toContain(`cafe${MARKUP}`);
    expect(await selectedVehicle(page)).toContain(MARKUP);
    expect(await page.locator('#x').count()).toBe(0);
    expect(await figure(page, /^Cost/)).toBe(122);
  }

  test('shows names as text, and so does the file that it writes', async () => {
    const page = await start();
    await choose(page, { '<b id=x>.json': corner({ mark: MARKUP }) });
    await finished(page);
    await expectNamesAsText(page);
    expect(await page.locator('h1').innerText()).toBe('<b id=x>.json');

    await button(page, 'Download').click();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, /one HTML file/).click()]);
    const file = join(scratchFolder(), 'plan.html');
    await download.saveAs(file);
    await expectNamesAsText(await open(pathToFileURL(file).href, { offline: true }));
  });

  test('is what dray solve writes to an HTML file, with no means of changing the plan', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'day.json'), JSON.stringify(corner({ mark: MARKUP })));
    expect((await dray(['solve', 'day.json', '--out=plan.html'], { cwd: folder }).done).code).toBe(0);
    const page = await open(pathToFileURL(join(folder, 'plan.html')).href, { offline: true });
    await expectNamesAsText(page);
    expect(await button(page, 'Move').count()).toBe(0);
  });

  test('asks for a key, refuses a wrong one, and keeps the right one through a reload', async () => {
    const dataDir = `--data-dir=${scratchFolder()}`;
    const { stdout: key } = await dray(['keys', 'create', 'ann', dataDir]).done;
    const page = await open(`http://${(await serve([dataDir])).httpAddress}/`);
    const enter = (text: string) =>
      page
        .getByLabel('API key')
        .fill(text)
        .then(() => page.keyboard.press('Enter'));
    await enter('wrong');
    await page.getByText('The key was refused').waitFor();
    await enter(key.trim());
    await choose(page, { 'corner.json': corner() });
    await finished(page);
    await page.reload();
    expect(await figure(page, /^Cost/)).toBe(122);
    await button(page, 'Forget key').click();
    await page.getByLabel('API key').waitFor();
  });

  test('goes on with a run once its server is back', async () => {
    const dataDir = `--data-dir=${scratchFolder()}`;
    const first = await serve([dataDir]);
    const page = await open(`http://${first.httpAddress}/`);
    await page.getByLabel('Search for').selectOption('300');
    await button(page, /A day of deliveries/).click();
    await figure(page, /^Cost/);
    first.child.kill('SIGKILL');
    const banner = page.getByText('The connection to the server is lost');
    await Promise.all([first.done, banner.waitFor()]);

    await serve([dataDir, `--http-port=${first.httpAddress.split(':')[1]}`]);
    await banner.waitFor({ state: 'detached' });
    await button(page, /Stop and keep/).click();
    await button(page, 'Re-optimise').waitFor();
    expect(await figure(page, /^Stops/)).toBeGreaterThanOrEqual(300);
  });

  test("draws the operator's tiles, and credits them", async () => {
    const asked: string[] = [];
    const tiles = createServer((request, response) => {
      asked.push(request.url!);
      response.setHeader('Content-Type', 'image/svg+xml').end('<svg xmlns="http://www.w3.org/2000/svg"/>');
    }).listen(0, '127.0.0.1');
    cleanUps.push(() => tiles.close());
    await once(tiles, 'listening');
    const url = `http://127.0.0.1:${(tiles.address() as AddressInfo).port}/{z}/{x}/{y}.svg`;
    const own = await serve([`--tile-url=${url}`, `--tile-attribution=${MARKUP}`]);
    const page = await open(`http://${own.httpAddress}/`);
    await choose(page, { 'stops.json': example('stops.json') });
    await page.locator('.leaflet-tile-loaded').first().waitFor();
    const [z, x] = asked[0].split('/').slice(1).map(Number);
    // The example is at 5.1° east.
    expect(Math.abs(x - ((5.1 + 180) / 360) * 2 ** z)).toBeLessThan(4);
    expect(await page.locator('.credit').innerText()).toBe(MARKUP);
  });
});
