import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { packApp } from '../../dist/apps/index.js';
import { figure } from '../../dist/cli/numbers.js';
import { AppsClient, ExperimentsClient } from '../../dist/rpc/client.js';
import { withServer } from '../service/processes.js';
import { showSeconds, type Findings } from './findings.js';
import { failed } from './trial.js';

export interface BatchOptions {
  readonly runs: number;
  readonly database?: string;
}

const OUTPUT = '{"solution":{},"statistics":{"result":{"value":1}}}';
const APPS = [
  { id: 'shell', type: 'go', file: 'main', command: ['./main'], code: `#!/bin/sh\necho '${OUTPUT}'\n` },
  {
    id: 'node',
    type: 'node',
    file: 'main.js',
    command: [process.execPath, 'main.js'],
    code: `console.log('${OUTPUT}');\n`,
  },
];

const showMs = (ms: number): string => `${figure(ms, 1)} ms`;

/** One run at a time, so that a second core hides nothing. */
export async function measureBatch({ runs, database }: BatchOptions): Promise<Findings> {
  const flags = ['--max-concurrent-solves=1', ...(database ? [`--database=${database}`, '--with-worker'] : [])];
  const results: { id: string; alone: number; inBatch: number; added: number }[] = [];
  for (const { id, type, file, command, code } of APPS) {
    const folder = await mkdtemp(join(tmpdir(), 'dray-bench-'));
    try {
      await writeFile(join(folder, 'app.yaml'), `type: ${type}\nfiles: [${file}]\n`);
      await writeFile(join(folder, file), code, { mode: 0o755 });
      const alone = await timeAlone(command, folder, runs);
      const inBatch = await withServer(flags, ({ address }) => timeBatch(address, id, folder, runs));
      results.push({ id, alone, inBatch, added: (1000 * (inBatch - alone)) / runs });
    } finally {
      await rm(folder, { recursive: true });
    }
  }
  return {
    rows: [
      ['App', 'Runs', 'By themselves', 'As a batch', 'Added to each'],
      ...results.map(({ id, alone, inBatch, added }) => [
        id,
        figure(runs),
        showSeconds(alone),
        showSeconds(inBatch),
        showMs(added),
      ]),
    ],
    targets: results.map(({ id, added }) => ({
      name: `Added to a run, ${id}`,
      value: added,
      atMost: 20,
      show: showMs,
    })),
  };
}

/** From a shell's loop, whose own share is next to nothing, and with as bare an environment. */
async function timeAlone(command: readonly string[], cwd: string, runs: number): Promise<number> {
  const loop = `i=0; while [ $i -lt ${runs} ]; do "$@" || exit; i=$((i + 1)); done`;
  const began = performance.now();
  const [code] = await once(
    spawn('/bin/sh', ['-c', loop, 'sh', ...command], { cwd, env: {}, stdio: 'ignore' }),
    'exit',
  );
  if (code !== 0) throw failed('the app', 'failed by itself');
  return (performance.now() - began) / 1000;
}

/** From the call that makes it until its summaries are in hand. */
async function timeBatch(address: string, appId: string, folder: string, runs: number): Promise<number> {
  const [apps, experiments] = [new AppsClient(address), new ExperimentsClient(address)];
  try {
    await apps.pushApp({ appId, archive: (await packApp(folder)).archive });
    const inputIds = [];
    for (let at = 0; at < runs; at++)
      inputIds.push((await apps.createInput({ appId, id: `day-${at}`, content: Buffer.from(`${at}`) })).id);
    await apps.createInputSet({ appId, id: 'days', inputIds });
    const began = performance.now();
    const made = await experiments.createExperiment({
      appId,
      design: { batch: { inputSetId: 'days', instanceIds: ['latest'] } },
    });
    await lastValueFrom(experiments.watchExperiment(made));
    const { results } = await experiments.getExperiment(made);
    if (results?.groupedDistributionalSummaries[0].indicatorDistributions['result.value']?.count !== runs)
      throw failed('the batch', 'has runs with no result');
    return (performance.now() - began) / 1000;
  } finally {
    apps.close();
    experiments.close();
  }
}
