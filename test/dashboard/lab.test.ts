import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { packApp } from '../../src/apps/index.js';
import { openLab, shellApp, type Lab } from '../apps/support.js';
import { ROOT } from '../e2e/support/process.js';
import { button, finished, lacksBrowser, open, textOf } from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const table = (page: Page, name: string) => page.getByRole('table', { name, exact: true });
const cellsOf = (page: Page, name: string) =>
  expect.poll(async () =>
    (await table(page, name).locator('tbody tr').allInnerTexts()).map((row) => row.split(/\s*\t\s*/)),
  );

describe.skipIf(lacksBrowser)('the pages of apps', () => {
  let lab: Lab;
  const visit = (path: string) => open(`http://${lab.httpAddress}/#/apps${path}`);
  beforeAll(async () => {
    lab = await openLab();
    await lab.apps.pushApp({
      appId: 'knapsack',
      archive: (await packApp(join(ROOT, 'examples/apps/knapsack'))).archive,
    });
    for (const [id, saving] of [
      ['old', 0],
      ['new', 4],
    ] as const) {
      await lab.push('model', shellApp('', `saving=${saving}`), `v${saving}`);
      await lab.apps.createInstance({ appId: 'model', id });
    }
    await lab.inputSet(
      'model',
      'days',
      [50, 40, 60].map((cost) => `report $((${cost} - saving))`),
    );
  });

  test("a run is started with the manifest's controls, and shows its statistics and log", async () => {
    const page = await visit('');
    await page.getByRole('link', { name: 'knapsack' }).click();
    await page.getByText('New run').click();
    await page.getByLabel('Method').selectOption('exact');
    await page.getByRole('slider', { name: 'Reserve' }).fill('40');
    await page.locator('input[type=file]').setInputFiles(join(ROOT, 'examples/apps/knapsack/input.json'));
    await button(page, 'Run').click();
    await cellsOf(page, 'Statistics').toContainEqual(['result.value', '660']);
    await textOf(page.getByLabel('Log')).toContain('Loaded 1 of 4 parcels.');
    expect(await page.locator('.fact-list').innerText()).toContain('method=exact, reserve=40');
  });

  test("a failed run shows why, and a program's text stays text", async () => {
    const { id } = await lab.run('model', `echo '${MARKUP}' >&2; exit 2`, { name: MARKUP });
    const page = await visit(`/model/runs/${id}`);
    await textOf(page.getByRole('alert')).toContain('exited with code 2');
    await textOf(page.getByLabel('Log')).toContain(MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
  });

  test("a built-in solver's run leads to its map", async () => {
    const { id } = await lab.run('routing', readFileSync(join(ROOT, 'examples/day.xlsx')), {
      options: { 'solve.iterations': '100' },
    });
    const page = await visit(`/routing/runs/${id}`);
    await page.getByRole('link', { name: 'Show the plan on a map' }).click();
    await finished(page);
    await page.locator('.map-panel canvas').last().waitFor();
    expect(await page.locator('.run-name h1').innerText()).toBe(id);
  });

  test('an acceptance test is made, and shows its verdict, pairs, box plots and CSV', async () => {
    const page = await visit('/model');
    await page.getByRole('tab', { name: 'Experiments' }).click();
    await page.getByText('New experiment').click();
    await page.getByLabel('Kind').selectOption('acceptance');
    await page.getByLabel('Baseline', { exact: true }).selectOption('old');
    await page.getByLabel('Candidate', { exact: true }).selectOption('new');
    await button(page, 'Check and count the runs').click();
    await button(page, 'Start 6 runs').click();
    await page.getByText('The candidate passes.').waitFor();
    await cellsOf(page, 'Comparisons').toEqual([
      ['result.value', "mean ≤ the baseline's", 'Pass', '50', '46', '-4', '-8', '0.15', '0.074', '3'],
    ]);
    expect(await page.getByRole('img', { name: 'Paired differences' }).locator('circle.better').count()).toBe(3);

    // The scale is from 36 to 60, so the boxes of 45 to 55 and of 41 to 51 are two fifths of a box apart.
    const [old, fresh] = await Promise.all([0, 1].map((at) => page.locator('.box-plot rect').nth(at).boundingBox()));
    expect((old!.x - fresh!.x) / old!.width).toBeCloseTo(0.4, 1);
    await page.getByLabel('Grouped by').selectOption('inputID');
    await cellsOf(page, 'Percentiles').toHaveLength(3);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Runs as CSV').click()]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\r\n')
        .map((line) => line.split(',').at(-1)),
    ).toEqual(['result.value', '50', '46', '40', '36', '60', '56']);
  });

  test('a scenario test has its pivot', async () => {
    const { id } = await lab.conduct('model', {
      scenario: { scenarios: [{ inputSetId: 'days', options: { level: { values: ['1', '2'] } } }] },
    });
    const page = await visit(`/model/experiments/scenario/${id}`);
    await cellsOf(page, 'Pivot').toContainEqual(['days-1', '36', '36']);
    expect(await table(page, 'Pivot').locator('th').allInnerTexts()).toEqual(['Input', 'level=1', 'level=2']);
  });

  test('a switchback is started, fills in live, and is completed', async () => {
    const comparison = { baselineInstanceId: 'old', candidateInstanceId: 'new' };
    const switchback = { comparison, plan: { unitDurationMinutes: 30, instanceIds: ['new', 'old', 'new'] } };
    await lab.experiments.createExperiment({ appId: 'model', id: 'turns', design: { switchback } });
    const page = await visit('/model/experiments/switchback/turns');
    await button(page, 'Start').click();
    await button(page, 'Complete').waitFor();
    await lab.run('model', 'report $saving', { instanceId: 'old' });
    const plan = page.getByRole('img', { name: 'The plan over time' });
    await plan.locator('circle.candidate').waitFor();
    expect(await plan.locator('rect').evaluateAll((all) => all.map((rect) => rect.getAttribute('class')))).toEqual([
      'candidate',
      'baseline',
      'candidate',
    ]);
    await button(page, 'Complete').click();
    await page.getByText('Completed').waitFor();
  });
});
