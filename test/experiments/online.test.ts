import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { RoutingClient } from '../../src/rpc/client.js';
import { gate, openLab, shellApp, type Lab } from '../apps/support.js';
import { ROOT } from '../e2e/support/process.js';
import { BACKENDS, emptyPlace } from '../e2e/support/stores.js';

const comparison = { baselineInstanceId: 'old', candidateInstanceId: 'new' };
const at = (time: string) => new Date(`2031-03-01T${time}Z`);
const SCRIPT = 'report $((10 - saving + level))';

describe.each(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  beforeEach(({ skip }) => skip(isMissing));
  let lab: Lab;
  beforeAll(async () => {
    if (!isMissing)
      lab = await openLab({ limits: { maxConcurrentSolves: 1, maxQueuedRuns: 0 } }, await emptyPlace(backend));
  });

  let count = 0;
  async function newApp(candidateManifest = '') {
    const appId = `app-${++count}`;
    lab.clock.now = +at('13:00');
    for (const [id, saving] of [
      ['old', 0],
      ['new', 3],
    ] as const) {
      await lab.push(appId, shellApp(id === 'new' ? candidateManifest : '', `saving=${saving}`), `v${saving}`);
      await lab.apps.createInstance({ appId, id });
    }
    const send = (time: string, more = {}, script = SCRIPT) => {
      lab.clock.now = +at(time);
      return lab.run(appId, script, { instanceId: 'old', ...more });
    };
    const make = (design: object, start = true) => lab.experiments.createExperiment({ appId, design, start });
    return { appId, send, make };
  }
  const statusOf = async (name: { appId: string; id: string }) => (await lab.experiments.getExperiment(name)).status;

  test('four units of 30 minutes from 14:00 take turns, and end at 16:00', async () => {
    const { send, make } = await newApp();
    const made = await make({
      switchback: {
        comparison,
        plan: { start: at('14:00'), unitDurationMinutes: 30, instanceIds: ['old', 'new', 'old', 'new'] },
      },
    });
    const served = [];
    for (const [time, level] of [
      ['13:59', 0],
      ['14:23', 0],
      ['14:29:59.999', 2],
      ['14:35', 0],
      ['15:00', 5],
      ['15:59', 1],
    ] as const) {
      const run = await send(time, { options: { level: `${level}` } });
      served.push(`${run.applicationInstanceId} ${run.experimentId === made.id}`);
    }
    expect(served).toEqual(['old false', 'old true', 'old true', 'new true', 'old true', 'new true']);
    expect(await send('15:59', { instanceId: 'new' })).toMatchObject({ experimentId: '' });
    expect(await statusOf(made)).toBe('started');
    expect(await send('16:00')).toMatchObject({ applicationInstanceId: 'old', experimentId: '' });

    const { status, units, unitDifferences } = await lab.results(made);
    expect(status).toBe('completed');
    expect((await lab.experiments.listExperimentRuns(made)).runs.map(({ unitIndex }) => unitIndex)).toEqual([
      0, 0, 1, 2, 3,
    ]);
    expect(units.map(({ runs, means }) => [runs, means['result.value']])).toEqual([
      [2, 11],
      [1, 7],
      [1, 15],
      [1, 8],
    ]);
    // By runs, the baseline's mean would be 12.33.
    expect(unitDifferences).toMatchObject([{ baseline: { mean: 13 }, candidate: { mean: 7.5 }, difference: -5.5 }]);
  });

  test('20 units of 2 minutes from 20:00 end at 20:40, and a draft waits for its start even then', async () => {
    const { send, make } = await newApp();
    const made = await make(
      { switchback: { comparison, generateRandomPlan: { start: at('20:00'), unitDurationMinutes: 2, units: 20 } } },
      false,
    );
    expect([(await send('20:05')).experimentId, await statusOf(made)]).toEqual(['', 'draft']);
    await lab.experiments.startExperiment(made);
    expect((await send('20:39:59')).applicationInstanceId).toBe(made.design!.switchback!.plan!.instanceIds[19]);
    expect(await statusOf(made)).toBe('started');
    lab.clock.now = +at('20:40');
    expect(await statusOf(made)).toBe('completed');
  });

  test('a plan is drawn evenly and independently, the same for one seed, and begins when it is started', async () => {
    const { make } = await newApp();
    const draw = async (seed?: number, start = false) =>
      (
        await make(
          { switchback: { comparison, generateRandomPlan: { unitDurationMinutes: 1, units: 4000, seed } } },
          start,
        )
      ).design!.switchback!.plan!;
    const { instanceIds, start } = await draw(0, true);
    expect(start).toEqual(at('13:00'));
    expect((await draw(0)).instanceIds).toEqual(instanceIds);
    expect((await draw()).instanceIds).not.toEqual((await draw()).instanceIds);
    // Each count has a standard deviation of 32.
    expect(Math.abs(instanceIds.filter((id) => id === 'new').length - 2000)).toBeLessThan(130);
    expect(Math.abs(instanceIds.filter((id, unit) => id === instanceIds[unit - 1]).length - 2000)).toBeLessThan(130);
  });

  test('a switchback ends at its cap, has its baseline to itself, and leaves the live runs when deleted', async () => {
    const { appId, send, make } = await newApp();
    const switchback = { comparison, plan: { unitDurationMinutes: 60, instanceIds: ['new'] } };
    const made = await make({ switchback: { ...switchback, maximumRuns: 2 } });
    await expect(make({ switchback })).rejects.toThrow(`is the baseline of the switchback test ${made.id}`);
    await expect(lab.apps.deleteInstance({ appId, id: 'new' })).rejects.toThrow(`is in the test ${made.id}`);
    const inputSetId = await lab.inputSet(appId, 'one', [SCRIPT]);
    const batch = await lab.conduct(appId, { batch: { inputSetId, instanceIds: ['old'] } });
    expect(batch.groupedDistributionalSummaries[0].groupValues[0]).toBe('old');
    expect([await send('13:01'), await send('13:01'), await send('13:01')].map(({ id }) => id.slice(0, 3))).toEqual([
      'new',
      'new',
      'old',
    ]);
    expect((await make({ switchback })).design!.switchback!.maximumRuns).toBe(1000);
    await lab.experiments.deleteExperiment(made);
    expect((await lab.apps.listAppRuns({ appId })).runs).toHaveLength(3);
  });

  test('a shadow test pairs runs between its start and its end, unseen', async () => {
    const { appId, send, make } = await newApp();
    const byCount = await make({
      shadow: {
        comparison,
        startEvents: { time: at('14:00') },
        terminationEvents: { maximumRuns: 2, time: at('20:00') },
      },
    });
    const byTime = await make({ shadow: { comparison, terminationEvents: { time: at('14:05') } } });
    const live = [];
    for (const [level, time] of ['13:30', '14:00', '14:10', '14:20'].entries())
      live.push(await send(time, { options: { level: `${level}` } }));
    expect(live.map(({ indicators }) => indicators['result.value'])).toEqual([10, 11, 12, 13]);
    expect((await lab.results(byCount)).comparisons).toMatchObject([
      {
        difference: -3,
        pValue: expect.any(Number),
        pairs: [
          { inputId: live[1].id, baseline: 11, candidate: 8 },
          { baseline: 12, candidate: 9 },
        ],
      },
    ]);
    expect(await lab.results(byTime)).toMatchObject({
      status: 'completed',
      comparisons: [{ pairs: [{ baseline: 10 }, { baseline: 11 }] }],
    });
    expect((await lab.apps.listAppRuns({ appId })).runs).toHaveLength(4);
  });

  test('a shadow gives up the only slot to any live run, and is done later', async () => {
    const { send, make } = await newApp();
    const made = await make({ shadow: { comparison, terminationEvents: { maximumRuns: 1 } } });
    const { wait, open } = gate();
    await send('13:01', {}, `[ $saving = 0 ] || ${wait}; report $saving`);
    const isShadowRunning = () =>
      expect.poll(async () => (await lab.experiments.getExperiment(made)).progress!.running).toBe(1);
    await isShadowRunning();
    expect((await send('13:02')).status).toBe('succeeded');
    await isShadowRunning();
    const client = new RoutingClient(lab.address);
    const request = JSON.parse(readFileSync(join(ROOT, 'examples/tiny.json'), 'utf8'));
    expect((await lastValueFrom(client.solve(request)).finally(() => client.close())).objective).toBe(62);
    open();
    expect((await lab.results(made)).comparisons[0].pairs).toMatchObject([{ baseline: 0, candidate: 3 }]);
  });

  test('a shadow gives way to a batch too, and ends when its test is stopped', async () => {
    const { appId, send, make } = await newApp();
    const made = await make({ shadow: { comparison, terminationEvents: { maximumRuns: 9 } } });
    await send('13:01', {}, '[ $saving = 0 ] || exec sleep 600; report 1');
    await expect.poll(async () => (await lab.experiments.getExperiment(made)).progress!.running).toBe(1);
    const inputSetId = await lab.inputSet(appId, 'one', [SCRIPT]);
    expect((await lab.conduct(appId, { batch: { inputSetId, instanceIds: ['old'] } })).status).toBe('completed');
    await lab.experiments.stopExperiment(made);
    expect((await lab.results(made)).progress).toMatchObject({ succeeded: 1, canceled: 1 });
  });

  test('a candidate that refuses the options fails only its own run, and stopping sets just the label', async () => {
    const { send, make } = await newApp('configuration: { options: { strict: true } }');
    const [completed, canceled] = [
      await make({ shadow: { comparison, terminationEvents: { maximumRuns: 9 } } }),
      await make({ shadow: { comparison, terminationEvents: { maximumRuns: 9 } } }),
    ];
    expect((await send('13:01', { options: { level: '1' } })).status).toBe('succeeded');
    await lab.experiments.stopExperiment({ ...completed, intent: 'complete' });
    await lab.experiments.stopExperiment({ ...canceled, intent: 'cancel' });
    await send('13:02');
    const progress = { total: 2, succeeded: 1, failed: 1 };
    expect([await lab.results(completed), await lab.results(canceled)]).toMatchObject([
      { status: 'completed', progress },
      { status: 'canceled', progress },
    ]);
    expect((await lab.experiments.listExperimentRuns(completed)).runs[1].run!.error).toContain(
      'options.level: is not an option',
    );
    await expect(lab.experiments.startExperiment(canceled)).rejects.toThrow('is not a draft');
  });

  test('refuses designs that could not work', async () => {
    const { make } = await newApp();
    const plan = { unitDurationMinutes: 1, instanceIds: ['old'] };
    const cases: [object, string][] = [
      [{ shadow: { comparison } }, 'termination_events: must have'],
      [{ shadow: { comparison, terminationEvents: { time: at('12:00') } } }, 'was to end at 2031-03-01T12:00'],
      [{ shadow: { comparison: { ...comparison, candidateInstanceId: 'old' } } }, 'must differ from the baseline'],
      [{ switchback: { comparison } }, 'generate_random_plan: is required'],
      [
        { switchback: { comparison, plan: { ...plan, unitDurationMinutes: NaN } } },
        'plan.unit_duration_minutes: must be from',
      ],
      [
        { switchback: { comparison, plan: { ...plan, instanceIds: ['old', 'latest'] } } },
        'plan.instance_ids[1]: must be old or new',
      ],
      [
        { switchback: { comparison, generateRandomPlan: { unitDurationMinutes: 1, units: 4e9 } } },
        'must have 1 to 10000 units',
      ],
    ];
    for (const [design, message] of cases) await expect(make(design)).rejects.toThrow(message);
  });
});
