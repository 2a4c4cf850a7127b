import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { PALETTES } from '../../clients/dashboard/plan/colours.js';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { serve, type Service } from '../e2e/support/service.js';
import { ONE_STREET, oneStreet } from '../streets/support.js';
import { button, choose, figure, find, heightOf, lacksBrowser, list, moveTo, open, submit, textOf } from './browser.js';

const model = { ...oneStreet({}, { capacity: 4 }), streets: ONE_STREET };
model.vehicles.push({ ...model.vehicles[0], id: 'W' });

describe.skipIf(lacksBrowser)('a street plan', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve()));

  test('draws each trip on its own kerb, and a moved street is priced and planned again', async () => {
    const page = await open(`http://${service.httpAddress}/`);
    await choose(page, { 'bins.json': { model } });
    await button(page, 'Download').waitFor();
    expect(await figure(page, /^Cost/)).toBe(22.5);
    await textOf(page.getByLabel('Key to the map')).toMatch(/Trip 1\s+Trip 2\s+Empty driving/);
    // The first trip goes east, and so keeps to the north.
    await expect
      .poll(async () => (await heightOf(page, PALETTES.light[1])) - (await heightOf(page, PALETTES.light[0])))
      .toBeGreaterThan(2);

    await find(page, 'c2');
    await textOf(list(page, 'Stops of the route')).toMatch(/Start.*c1.*c2.*Offload at S.*c3.*Offload at S.*End/s);
    await list(page, 'Stops of the route').press('ArrowDown');
    await textOf(page.locator('.stop-card h3')).toMatch(/^c3/);
    await moveTo(page, 'W (unused)');
    // V: 1 km, and 1 + 2 + 7 minutes. W: 3 km, and 3 + 1 + 1 + 6.
    await expect.poll(() => figure(page, /^Cost/)).toBe(25);
    await page.getByLabel('Time for re-optimising').selectOption('2');
    await submit(page, 'Re-optimise');
    expect(await figure(page, /^Cost/)).toBe(22.5);
  });

  test('is the same in an HTML file', async () => {
    const out = join(scratchFolder(), 'plan.html');
    const { code } = await dray([
      'solve',
      'examples/bins.json',
      '--map=examples/suburb.osm',
      '--iterations=300',
      `--out=${out}`,
    ]).done;
    const page = await open(pathToFileURL(out).href, { offline: true });
    expect([code, await figure(page, /^Stops/)]).toEqual([0, 138]);
    await textOf(list(page, 'Routes')).toMatch(/lorry-1\s+\d+ stops · \d trips? ·/);
    await expect.poll(() => heightOf(page, PALETTES.light[2])).toBeGreaterThan(0);
  });
});
