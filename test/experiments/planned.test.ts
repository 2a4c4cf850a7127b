import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { runsCsv, summariesCsv } from '../../src/experiments/csv.js';
import { RoutingClient } from '../../src/rpc/client.js';
import { prune } from '../../src/runs/store/retention.js';
import { Store } from '../../src/runs/store/store.js';
import { gate, isRunning, openLab, shellApp, text, type Lab } from '../apps/support.js';
import { ROOT } from '../e2e/support/process.js';
import { BACKENDS, emptyPlace } from '../e2e/support/stores.js';

const appId = 'model';
const le = [{ field: 'result.value', params: { operator: 'le' } }];
const sides = { control: { instanceId: 'old' }, candidate: { instanceId: 'new' } };

describe.each(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  beforeEach(({ skip }) => skip(isMissing));
  let lab: Lab;
  beforeAll(async () => {
    if (isMissing) return;
    lab = await openLab({ limits: { maxExperimentRuns: 100 } }, await emptyPlace(backend));
    for (const [id, versionId, saving] of [
      ['old', 'v1.0.0', 0],
      ['new', 'v1.1.0', 4],
    ] as const) {
      await lab.push(appId, shellApp('', `saving=${saving}`), versionId);
      await lab.apps.createInstance({ appId, id });
    }
    await lab.inputSet(
      appId,
      'three',
      [50, 40, 60].map((cost) => `report $((${cost} - saving + level))`),
    );
    await lab.inputSet(appId, 'two', ['report 1', 'report 2']);
  });

  test('2 instances on 3 inputs give groups of 3, 1 and 2 runs', async () => {
    const batch = await lab.conduct(appId, { batch: { inputSetId: 'three', instanceIds: ['old', 'new'] } }, 'grid');
    const groups = batch.groupedDistributionalSummaries;
    expect(batch).toMatchObject({ status: 'completed', progress: { total: 6, succeeded: 6 }, warnings: [] });
    expect(groups.map((group) => `${group.groupKeys.join()} ${group.numberOfRunsTotal}`)).toEqual([
      ...Array(2).fill('instanceID,versionID 3'),
      ...Array(6).fill('instanceID,versionID,inputID 1'),
      ...Array(3).fill('inputID 2'),
    ]);
    expect(groups[0]).toMatchObject({ groupValues: ['old', 'v1.0.0'], indicatorKeys: ['result.value'] });
    expect(groups.slice(0, 2).map((group) => group.indicatorDistributions['result.value'])).toMatchObject([
      { mean: 50, std: 10 },
      { mean: 46 },
    ]);
    expect(summariesCsv(batch).split('\r\n')[1]).toMatch(
      /^instanceID versionID,old,v1.0.0,,,,result.value,3,3,40,60,50,10,49.43/,
    );
  });

  test('an acceptance test judges the batch with its id, and leaves it when deleted', async () => {
    const verdict = await lab.conduct(appId, { acceptance: { ...sides, metrics: le } }, 'grid');
    expect(verdict).toMatchObject({
      kind: 'acceptance',
      passed: true,
      progress: { total: 6 },
      comparisons: [{ difference: -4, percentDifference: -8 }],
    });
    expect(verdict.design!.acceptance!.candidate!.versionId).toBe('v1.1.0');
    await expect(lab.experiments.deleteExperiment({ appId, id: 'grid', kind: 'batch' })).rejects.toThrow(
      'has an acceptance test',
    );
    await lab.experiments.deleteExperiment({ appId, id: 'grid' });
    expect((await lab.experiments.getExperiment({ appId, id: 'grid' })).kind).toBe('batch');
  });

  test("an experiment's runs are hidden from the history, outlast retention, and go with it", async () => {
    const { runs } = await lab.experiments.listExperimentRuns({ appId, id: 'grid' });
    const runId = runs[0].run!.id;
    expect([(await lab.apps.listAppRuns({ appId })).runs, (await lab.runs.listRuns()).runs]).toEqual([[], []]);
    await expect(lab.runs.deleteRun({ runId })).rejects.toThrow('part of an experiment');
    const store = await Store.open(lab);
    await prune(store.database, { keepRunsSeconds: 0, keepUploadsSeconds: 0, maxStoredMib: 0 }).finally(() =>
      store.close(),
    );
    expect((await lab.apps.getAppRun({ runId })).run).toMatchObject({
      experimentId: 'grid',
      inputId: 'three-0',
      indicators: { 'result.value': 50 },
    });
    await lab.experiments.deleteExperiment({ appId, id: 'grid' });
    await expect(lab.apps.getAppRun({ runId })).rejects.toMatchObject({ code: 'not-found' });
  });

  test('listed runs may repeat, and name a version, a past run and an option set', async () => {
    const past = await lab.run(appId, 'report $((7 - saving + level))');
    const runs = [
      { inputId: past.id, versionId: 'v1.0.0' },
      { inputId: 'three-0', instanceId: 'new', optionSet: 'high' },
      { inputId: 'three-0', instanceId: 'new', optionSet: 'high' },
    ];
    const batch = await lab.conduct(appId, {
      batch: { runs, optionSets: { high: { options: { level: '100', note: '=1+1' } } } },
    });
    const made = (await lab.experiments.listExperimentRuns(batch)).runs;
    expect(made.map(({ run, repetition }) => [run!.indicators['result.value'], repetition])).toEqual([
      [7, 0],
      [146, 0],
      [146, 1],
    ]);
    expect(batch.groupedDistributionalSummaries.at(-1)).toMatchObject({
      groupValues: ['new', 'v1.1.0', 'high'],
      numberOfRunsTotal: 2,
    });
    expect(runsCsv(made).split('\r\n')[2]).toMatch(/,100,'=1\+1,146$/);
  });

  test('counts the combinations and runs of scenarios before any is made', async () => {
    const count = async (scenarios: object[], repetitions = 0) =>
      (
        await lab.experiments.createExperiment({
          appId,
          id: 'dry',
          dryRun: true,
          design: { scenario: { scenarios, repetitions } },
        })
      ).progress!.total;
    const one = await lab.inputSet(appId, 'one', ['report 1']);
    expect(await count([{ inputSetId: one, options: { duration: { values: ['1', '3', '5'] } } }])).toBe(3);
    expect(
      await count([
        { inputSetId: one, options: { a: { values: ['3000', '2510', '2010'] }, b: { values: ['100', '1001'] } } },
      ]),
    ).toBe(6);
    expect(await count([{ inputSetId: 'three' }, { inputSetId: 'two' }], 2)).toBe(15);
    await expect(lab.experiments.getExperiment({ appId, id: 'dry' })).rejects.toMatchObject({ code: 'not-found' });
    await expect(count([{ inputSetId: 'three' }], 4e9)).rejects.toThrow('maxExperimentRuns is 100');
  });

  test('a scenario test has a summary for each combination, and a pivot', async () => {
    const scenarios = [{ instanceId: 'old', inputSetId: 'three', options: { level: { values: ['0', '5'] } } }];
    const { pivot, groupedDistributionalSummaries: groups } = await lab.conduct(appId, {
      scenario: { scenarios, repetitions: 1 },
    });
    expect(
      groups
        .slice(-2)
        .map((it) => [it.groupValues[1], it.numberOfRunsTotal, it.indicatorDistributions['result.value'].mean]),
    ).toEqual([
      ['level=0', 6, 50],
      ['level=5', 6, 55],
    ]);
    expect(pivot.map(({ means }) => means['result.value'])).toEqual([50, 55, 40, 45, 60, 65]);
    expect(pivot[1]).toMatchObject({
      scenarioId: 'scenario-1',
      inputId: 'three-0',
      options: { level: '5' },
      succeeded: 2,
    });
  });

  test('a failed run drops its pair, a missing indicator is warned of, and only no success fails a batch', async () => {
    const inputSetId = await lab.inputSet(appId, 'odd', [
      'report 5',
      '[ $saving = 0 ] && report 1',
      `echo '{"solution":1}'`,
    ]);
    const verdict = await lab.conduct(appId, {
      acceptance: { ...sides, inputSetId, metrics: [...le, { ...le[0], field: 'result.vlaue' }] },
    });
    expect(verdict).toMatchObject({
      status: 'completed',
      passed: false,
      comparisons: [{ passed: true, droppedPairs: 2 }, { passed: false }],
    });
    expect(verdict.warnings).toEqual([
      'no run reports result.vlaue as a number',
      'result.value is reported by only 3 of the 5 runs that succeeded',
    ]);
    expect((await lab.conduct(appId, { batch: { runs: [{ inputId: 'odd-1', instanceId: 'new' }] } })).status).toBe(
      'failed',
    );
  });

  test('versions are pinned when a batch is made, and a live run takes one of its slots', async () => {
    const rest = gate();
    const inputSetId = await lab.inputSet(
      appId,
      'gated',
      [rest, rest, rest, rest].map(({ wait }) => `${wait}; report $saving`),
    );
    await lab.push(appId, shellApp('', 'saving=1'));
    const batch = await lab.experiments.createExperiment({
      appId,
      design: { batch: { inputSetId, instanceIds: ['devint'] } },
    });
    await expect
      .poll(async () => (await lab.experiments.getExperiment(batch)).progress)
      .toMatchObject({ running: 2, queued: 2 });
    await lab.push(appId, shellApp('', 'saving=2'));
    const live = await lab.submit(appId, 'report $saving');
    expect((await lab.awaitRun(live.id)).indicators).toEqual({ 'result.value': 2 });
    rest.open();
    const [group] = (await lab.results(batch)).groupedDistributionalSummaries;
    expect(group.indicatorDistributions['result.value']).toMatchObject({ count: 4, max: 1 });
  });

  test('cancelling ends the programs, keeps the results so far, and is no pass', async () => {
    const inputSetId = await lab.inputSet(appId, 'slow', ['report 1', ...Array(3).fill('echo $$ >&2; exec sleep 600')]);
    const made = await lab.experiments.createExperiment({
      appId,
      design: { acceptance: { ...sides, inputSetId, metrics: le } },
    });
    const pids = async () => {
      const { runs } = await lab.experiments.listExperimentRuns(made);
      const found = await Promise.all(runs.map(({ run }) => lab.apps.getAppRun({ runId: run!.id })));
      return found.flatMap(({ logs }) => logs.filter(({ level }) => level === 'output').map(({ message }) => message));
    };
    await expect.poll(pids).toHaveLength(2);
    await expect(lab.experiments.deleteExperiment({ ...made, kind: 'batch' })).rejects.toMatchObject({
      code: 'conflict',
    });
    await lab.experiments.stopExperiment(made);
    expect(await lab.results(made)).toMatchObject({
      status: 'canceled',
      passed: false,
      progress: { succeeded: 2, canceled: 6 },
      comparisons: [{ passed: true }],
    });
    await expect.poll(async () => (await pids()).filter(isRunning)).toEqual([]);
  });

  test("a built-in solver is tried on its own service's past runs, with a seed for each repeat", async () => {
    const client = new RoutingClient(lab.address);
    const request = JSON.parse(readFileSync(join(ROOT, 'examples/tiny.json'), 'utf8'));
    await lastValueFrom(client.solve(request)).finally(() => client.close());
    await expect.poll(async () => (await lab.runs.listRuns({ model: 'routing' })).runs).toHaveLength(1);
    await lab.apps.createInputSet({ appId: 'routing', id: 'lately', instanceId: 'latest' });
    const scenarios = [{ inputSetId: 'lately', options: { 'limits.duration': { values: ['5s'] } } }];
    const made = await lab.conduct('routing', { scenario: { scenarios, repetitions: 1 } });
    const runs = (await lab.experiments.listExperimentRuns(made)).runs.map(({ run }) => run!);
    expect(runs.map(({ options }) => options)).toEqual([
      { 'solve.duration': '5s' },
      { 'solve.duration': '5s', 'solve.seed': '1' },
    ]);
    expect(runs[0]).toMatchObject({
      indicators: { 'result.value': 62, 'result.custom.used_vehicles': 1 },
      labels: { 'run.custom.stop_reason': 'optimal', 'run.custom.roads': 'no map' },
    });
    const { result } = await lab.apps.getAppRun({ runId: runs[1].id, withResult: true });
    expect(JSON.parse(text(result!.output))).toMatchObject({
      solutions: [{ objective: 62 }],
      statistics: { result: { value: 62 } },
    });
    expect(JSON.parse((await lab.runs.getRun({ runId: runs[1].id })).run!.optionsJson)).toMatchObject({
      timeLimitSeconds: 5,
      seed: 1,
    });
  });

  test.each([
    [{}, 'design: must have just one of'],
    [
      { batch: { inputSetId: 'nine', instanceIds: ['old'] } },
      'input_set_id: names no input set of the app model; got "nine"',
    ],
    [{ batch: { inputSetId: 'two', instanceIds: ['old', 'odl'] } }, 'instance_ids[1]: names no instance'],
    [{ batch: { inputSetId: 'two' } }, 'instance_ids: must not be empty'],
    [{ batch: { runs: [{ inputId: 'two-0' }] } }, 'runs[0]: must have either'],
    [{ batch: { runs: [{ inputId: 'a\0', instanceId: 'old' }] } }, 'runs[0].input_id: names no input or past run'],
    [
      { batch: { runs: [{ inputId: 'two-0', instanceId: 'old', optionSet: 'constructor' }] } },
      'runs[0].option_set: is not among',
    ],
    [
      { batch: { inputSetId: 'two', instanceIds: ['old'], optionSets: { a: { options: { '-x': '' } } } } },
      'option_sets.a: options["-x"]',
    ],
    [
      { scenario: { scenarios: [{ inputSetId: 'two', options: { a: { values: [] } } }] } },
      'scenarios[0].options: must list',
    ],
    [{ acceptance: { ...sides, metrics: le } }, 'id: names no batch to judge'],
    [{ acceptance: { ...sides, inputSetId: 'two' } }, 'metrics: must have 1 to'],
    [
      {
        acceptance: { ...sides, inputSetId: 'two', metrics: [{ field: 'result.value', params: { operator: 'lte' } }] },
      },
      'metrics[0].params.operator: is not one of',
    ],
    [
      { acceptance: { ...sides, candidate: { instanceId: 'new', versionId: 'v1' }, inputSetId: 'two', metrics: le } },
      "candidate.version_id: must be the instance's exact version, v1.1.0",
    ],
    [{ acceptance: { ...sides, candidate: sides.control, inputSetId: 'two', metrics: le } }, 'candidate: must differ'],
  ])('refuses %j', async (design, message) => {
    await expect(lab.experiments.createExperiment({ appId, id: 'bad', design: design as any })).rejects.toThrow(
      message,
    );
  });
});
