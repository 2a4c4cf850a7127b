import { beforeAll, describe, expect, test } from 'vitest';
import { serve, type Service } from '../e2e/support/service.js';
import { button, choose, figure, find, finished, lacksBrowser, list, moveTo, open } from './browser.js';
import { selectedVehicle, submit, textOf, vehicleOf } from './browser.js';
import { corner } from './requests.js';

describe.skipIf(lacksBrowser)('a dispatcher', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve()));

  async function planCorner(options = {}) {
    const page = await open(`http://${service.httpAddress}/`, options);
    await choose(page, { 'corner.json': corner() });
    await button(page, 'Re-optimise').waitFor();
    return page;
  }

  test('watches an example, stops it, moves and pins a stop, re-optimises and reloads', async () => {
    const page = await open(`http://${service.httpAddress}/`);
    await page.getByLabel('Search for').selectOption('300');
    await button(page, /A day of deliveries/).click();
    const first = await figure(page, /^Cost/);
    await expect.poll(() => figure(page, /^Cost/)).toBeLessThan(first);

    await button(page, /Stop and keep/).click();
    await button(page, 'Re-optimise').waitFor();
    const { run } = await service.runs('GetRun', { run_id: page.url().split('/').at(-1) });
    expect(run.elapsed_seconds).toBeLessThan(60);
    expect(await figure(page, /^Cost/)).toBeCloseTo(run.objective, 1);

    const routes = list(page, 'Routes').getByRole('option');
    const other = await routes.nth(1).locator('strong').innerText();
    await routes.first().click();
    await list(page, 'Stops of the route').getByRole('option').nth(3).click();
    const [stop] = (await page.locator('.stop-card h3').innerText()).split(/ (?=\w+$)/);
    await moveTo(page, other);
    await textOf(page.getByLabel('Your changes')).toMatch(/costs [\d,.]+ (more|less)/);
    await button(page, 'Pin').click();
    await page.getByLabel('Time for re-optimising').selectOption('2');
    await submit(page, 'Re-optimise');
    expect(await vehicleOf(page, stop)).toBe(other);

    const cost = await figure(page, /^Cost/);
    await page.reload();
    expect(await figure(page, /^Cost/)).toBe(cost);
    expect(await vehicleOf(page, stop)).toBe(other);
    expect(await button(page, 'Pin').getAttribute('aria-pressed')).toBe('true');
  });

  test('is told the price of each change, and loses none in a reload', async () => {
    const page = await planCorner();
    const changes = page.getByLabel('Your changes');
    expect(await figure(page, /^Cost/)).toBe(122);
    const millsVan = await vehicleOf(page, 'mill');

    await find(page, 'school');
    await moveTo(page, millsVan);
    await textOf(changes).toContain(`${(50 + 6 + 60 + Math.hypot(4, 8) - 122).toFixed(2)} more and breaks 1 rule`);
    await textOf(page.locator('.faults')).toMatch(/11.*10/);
    await button(page, 'Undo').click();
    expect(await figure(page, /^Cost/)).toBe(122);

    await find(page, 'cafe');
    await moveTo(page, millsVan);
    await textOf(changes).toContain('4.00 more and breaks no rule');
    await page.reload();
    await textOf(changes).toContain('4.00 more');
    await submit(page, 'Save as a new run');
    expect(await figure(page, /^Cost/)).toBe(126);
  });

  test.each([
    [[], 122],
    [['cafe', 'mill'], 126],
  ])('who pins %j gets a plan of %d', async (pins, cost) => {
    const page = await planCorner();
    const millsVan = await vehicleOf(page, 'mill');
    await find(page, 'cafe');
    await moveTo(page, millsVan);
    await page.getByLabel('Your changes').waitFor();
    for (const stop of pins) await vehicleOf(page, stop).then(() => button(page, 'Pin').click());
    await page.getByLabel('Time for re-optimising').selectOption('2');
    await submit(page, 'Re-optimise');
    expect(await figure(page, /^Cost/)).toBe(cost);
  });

  test('selects a stop on the map, sees it everywhere, and drags it to another route', async () => {
    const page = await planCorner();
    const centreOf = async (stop: string) => {
      await vehicleOf(page, stop);
      const { x, y, width, height } = (await page.locator('.handle').boundingBox())!;
      return [x + width / 2, y + height / 2] as const;
    };
    const [cafe, mill] = [await centreOf('cafe'), await centreOf('mill')];
    await page.mouse.click(...cafe);
    await textOf(page.locator('.stop-card h3')).toContain('cafe');
    const chosen = await page.getByRole('option', { selected: true }).and(page.locator('div')).allInnerTexts();
    const van = await selectedVehicle(page);
    expect(chosen.map((text) => new RegExp(`${van}|cafe`).exec(text)?.[0])).toEqual([van, 'cafe', van]);

    await page.mouse.down();
    await page.mouse.move(mill[0] + 3, mill[1] - 60, { steps: 5 });
    await page.mouse.up();
    await textOf(page.getByLabel('Your changes')).toContain('4.00 more');
  });

  test('reorders a route by keyboard alone, on a narrow screen', async () => {
    const page = await planCorner({ viewport: { width: 390, height: 800 }, colorScheme: 'dark' });
    await vehicleOf(page, 'cafe');
    const stops = list(page, 'Stops of the route');
    const order = async () => (await stops.innerText()).match(/cafe|school/g)!;
    const before = await order();
    for (let tabs = 0; tabs < 5 && !(await stops.and(page.locator(':focus')).count()); tabs++)
      await page.keyboard.press('Tab');
    await page.keyboard.press(before[0] === 'cafe' ? 'Alt+ArrowDown' : 'Alt+ArrowUp');
    await expect.poll(order).toEqual(before.toReversed());
    await textOf(page.getByLabel('Your changes')).toContain('the same');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  });

  test('sees why a job is left out, and what that costs', async () => {
    const request = corner();
    request.model.jobs[2].dropoffTask.attributes[0].quantity = -11;
    const page = await open(`http://${service.httpAddress}/`);
    await choose(page, { 'heavy.json': request });
    await finished(page);
    await page.getByRole('tab', { name: /Left out/ }).click();
    await expect.poll(() => list(page, 'Stops left out').innerText()).toMatch(/mill.*crates/s);
    await page.getByRole('tab', { name: 'Costs' }).click();
    await textOf(page.getByLabel('The cost broken down')).toMatch(
      /Routes\s+62.00\s+Penalties\s+1,000.00\s+Total\s+1,062.00/,
    );
  });

  test("finds a program's run in the list, and deletes it", async () => {
    const own = await serve();
    const page = await open(`http://${own.httpAddress}/#/runs`);
    await page.getByText('No runs here').waitFor();
    await own.solve(corner()).ended;
    await textOf(page.locator('.runs tbody')).toMatch(/routing\s+Finished\s+122.00/);
    await page.locator('.runs a').click();
    expect(await figure(page, /^Cost/)).toBe(122);
    await page.goBack();
    page.once('dialog', (dialog) => void dialog.accept());
    await button(page, /^Delete/).click();
    await page.getByText('No runs here').waitFor();
    await page.goForward();
    await page.getByText('There is no plan to show').waitFor();
  });
});
