// The life of a change to a model, by the command line and real servers.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectTo, folderOf, gate, isRunning, openLab, shellApp } from '../apps/support.js';
import { dray, scratchFolder } from './support/process.js';
import { BACKENDS, emptyPlace, serveAt } from './support/stores.js';

const appId = 'model';
const COSTS = [50, 40, 60, 55, 45, 70];

describe.each(BACKENDS)('on $backend', ({ backend, isMissing }) => {
  test.skipIf(isMissing)('two versions go through every kind of experiment', { timeout: 180_000 }, async () => {
    const place = await emptyPlace(backend);
    const first = await serveAt(place, ['--max-concurrent-solves=2']);
    let { address } = first;
    const [{ wait, open }, stalled] = [gate(), join(scratchFolder(), 'stalled')];
    // From the third input on, runs wait at the gate.
    const scriptOf = (cost: number, at: number) =>
      `${at < 2 ? '' : `echo $$ $PWD >> ${stalled}; ${wait};`} report $((${cost} - saving))`;
    const cwd = folderOf(Object.fromEntries(COSTS.map((cost, at) => [`day-${at}.txt`, scriptOf(cost, at)])));
    const start = (words: string, ...more: string[]) =>
      dray([...words.split(' '), ...more, `--server=${address}`], { cwd });
    const json = async (words: string, ...more: string[]) => {
      const { code, stdout, stderr } = await start(words, ...more).done;
      expect(code === 0 || stderr).toBe(true);
      return JSON.parse(stdout);
    };

    for (const [instance, version, saving] of [
      ['old', 'v1.0.0', 0],
      ['new', 'v1.1.0', 5],
    ]) {
      await json(`apps push model --version-id=${version}`, folderOf(shellApp('', `saving=${saving}`)));
      await json(`apps instances create model ${instance}`);
    }
    await json('apps input-sets create model days', ...COSTS.map((_, at) => `day-${at}.txt`));
    writeFileSync(
      join(cwd, 'batch.json'),
      JSON.stringify({ id: 'nightly', input_set_id: 'days', instance_ids: ['old', 'new'] }),
    );
    const watcher = start('experiments batch model --file=batch.json');

    // The server is killed with four runs done, two under way and six waiting.
    await watcher.waitFor('stderr', /has 12 runs/);
    const before = connectTo(address).experiments;
    await expect
      .poll(async () => (await before.getExperiment({ appId, id: 'nightly' })).progress)
      .toMatchObject({ succeeded: 4, running: 2, queued: 6 });
    const orphans = () =>
      readFileSync(stalled, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' '));
    await expect.poll(orphans).toHaveLength(2);
    const planned = (await before.listExperimentRuns({ appId, id: 'nightly' })).runs.map(({ run }) => run!.id);
    first.child.kill('SIGKILL');
    await first.done;
    await expect.poll(() => orphans().filter(([pid, folder]) => isRunning(pid) || existsSync(folder))).toEqual([]);
    open();
    const lab = await openLab({ grpcPort: Number(address.split(':')[1]) }, place);
    ({ address } = lab);

    const batch = JSON.parse((await watcher.done).stdout);
    expect(batch).toMatchObject({ status: 'completed', progress: { total: 12, succeeded: 12 } });
    const { runs } = await json('experiments runs model nightly');
    expect(runs.map(({ run }: any) => run.id)).toEqual(planned);
    expect(runs.map(({ run }: any) => run.indicators['result.value'])).toEqual(
      COSTS.flatMap((cost) => [cost, cost - 5]),
    );
    expect(runs.map(({ run }: any) => run.attempts)).toEqual([1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1]);
    expect(batch.results.grouped_distributional_summaries[1]).toMatchObject({
      group_values: ['new', 'v1.1.0'],
      number_of_runs_total: 6,
      indicator_distributions: { 'result.value': { count: 6, min: 35, max: 65 } },
    });

    const passing = await json(
      'experiments acceptance model --id=nightly --baseline=old@v1.0.0 --candidate=new@v1.1.0',
      '--metric=result.value: lt',
    );
    // Six equal differences: W = 0, a mean of 10.5 and a variance of 22.75 - 210/48.
    expect(passing.results).toMatchObject({
      passed: true,
      comparisons: [{ difference: expect.closeTo(-5, 9), p_value: expect.closeTo(0.019656, 6) }],
    });
    await dray(['experiments', 'metrics'], { cwd }).done;
    const failing = await start(
      'experiments acceptance model --input-set=days --baseline=new --candidate=old --metrics=metrics.json',
    ).done;
    expect(failing).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/result.value: le mean +FAIL[^]*The candidate fails/),
    });

    const send = async (time: string) => {
      lab.clock.now = Date.parse(`2031-03-01T${time}Z`);
      return (await json('apps run model day-0.txt --instance=old')).statistics.result.value;
    };
    await json(
      'experiments switchback model --id=turns --baseline=old --candidate=new --from=2031-03-01T14:00Z --unit=30m --plan=old,new',
    );
    await json('experiments start model turns');
    expect([await send('14:23'), await send('14:35'), await send('15:00')]).toEqual([50, 45, 50]);
    expect(await json('experiments show model turns')).toMatchObject({
      status: 'completed',
      results: { unit_differences: [{ difference: -5 }] },
    });

    await json('experiments shadow model --id=unseen --baseline=old --candidate=new --maximum-runs=1 --start');
    expect(await send('16:00')).toBe(50);
    expect((await json('experiments watch model unseen')).results.comparisons).toMatchObject([
      { pairs: [{ baseline: 50, candidate: 45 }] },
    ]);
  });
});
