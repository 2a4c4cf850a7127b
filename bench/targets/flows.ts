import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { figure } from '../../dist/cli/numbers.js';
import { openFlows } from '../../dist/flows/index.js';
import { showSeconds, type Findings } from './findings.js';
import { failed } from './trial.js';

export interface FlowsOptions {
  readonly tasks: number;
}

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const ROUNDS = 5;
const HEAD = "import { flow } from 'dray-routing/flows';";

/** Each needs the network the first time. Neither imports its package, since that time is the package's own. */
const STEPS = {
  npm: "f.step('one', { environment: { npm: { packages: { lodash: '4.17.21' } } } }, () => 1)",
  PyPI: "f.python('one', { script: 'one.py', environment: { pypi: { packages: { numpy: '' } } } })",
};

/** Each time is that of the whole command. */
export async function measureFlows({ tasks }: FlowsOptions): Promise<Findings> {
  const cwd = await mkdtemp(join(tmpdir(), 'dray-bench-'));
  const env = { ...process.env, DRAY_CACHE_DIR: join(cwd, 'cache') };
  const time = async (...flags: string[]): Promise<number> => {
    const began = performance.now();
    await promisify(execFile)(process.execPath, [MAIN, 'flow', 'run', 'flow.ts', `--data-dir=${cwd}`, ...flags], {
      cwd,
      env,
      maxBuffer: 1 << 30,
    });
    return (performance.now() - began) / 1000;
  };
  const median = (times: readonly number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];
  try {
    await writeFile(
      join(cwd, 'flow.ts'),
      `${HEAD} const f = flow('wide', { maxItems: ${tasks} });
      const items = f.step('items', {}, () => Array.from({ length: ${tasks} }, (_, at) => at));
      const squares = f.step('square', { needs: [items.each()] }, ([n]) => ({ square: n * n }));
      export default f.returns(f.step('count', { needs: [squares.join()] }, ([all]) => all.length));`,
    );
    const fanOut = await time();
    await checkStored(cwd, tasks);
    const rows = [[`A fan-out of ${figure(tasks)} tasks`, showSeconds(fanOut), '']];
    const targets = [{ name: 'The fan-out', value: fanOut, atMost: 5, show: showSeconds }];

    await writeFile(join(cwd, 'one.py'), 'print(1)');
    for (const [name, step] of Object.entries(STEPS)) {
      await writeFile(join(cwd, 'flow.ts'), `${HEAD} const f = flow('one'); export default f.returns(${step});`);
      await time();
      const [cached, bare]: number[][] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        cached.push(await time());
        bare.push(await time('--environment=off'));
      }
      rows.push([`One step with a cached ${name} environment`, showSeconds(median(cached)), showSeconds(median(bare))]);
      targets.push({
        name: `Added by the environment, ${name}`,
        value: median(cached) - median(bare),
        atMost: 0.3,
        show: showSeconds,
      });
    }
    return { rows: [['Flow', 'Time', 'With environments off'], ...rows], targets };
  } finally {
    await rm(cwd, { recursive: true });
  }
}

async function checkStored(dataDir: string, count: number): Promise<void> {
  const client = await openFlows({ dataDir });
  try {
    const results = await (
      await (await client.latestSuccessfulRun('wide'))!.step('square')
    ).result<{ square: number }[]>();
    if (results.length !== count || results.some(({ square }, at) => square !== at * at))
      throw failed('the fan-out', 'has not stored every result');
  } finally {
    await client.close();
  }
}
