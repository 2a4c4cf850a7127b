import { spawnSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { figure } from '../../dist/cli/numbers.js';
import { country } from '../roads/country.js';
import type { Preparation, Queries } from '../roads/map-process.js';
import { encodePbf } from '../roads/pbf-writer.js';
import { showSeconds, type Findings } from './findings.js';
import { failed } from './trial.js';

export interface MapOptions {
  readonly profiles: string;
}

export interface CountryOptions extends MapOptions {
  readonly nodes: number;
  readonly bends: number;
}

const MATRIX_SIZE = 1000;
const MAP_PROCESS = fileURLToPath(new URL('../roads/map-process.js', import.meta.url));

/** The bounds are those for a map the size of Malta. */
export function measureMap(file: string, { profiles }: MapOptions): Promise<Findings> {
  return inScratchFolder(async (folder) => {
    const { rows, seconds, loadSeconds, matrixSeconds } = measure(basename(file), file, folder, profiles);
    const targets = [
      { name: 'Preparing', value: seconds, atMost: 15, show: showSeconds },
      { name: 'Loading', value: loadSeconds, atMost: 0.3, show: showSeconds },
      { name: 'The matrix', value: matrixSeconds, atMost: 1, show: showSeconds },
    ];
    return { rows, targets };
  });
}

export function measureCountry({ nodes, bends, profiles }: CountryOptions): Promise<Findings> {
  return inScratchFolder(async (folder) => {
    const file = join(folder, 'country.osm.pbf');
    await writeFile(file, encodePbf(country(nodes, bends, 1)));
    const { rows, seconds, peakMib } = measure(`generated, ${figure(nodes)} nodes`, file, folder, profiles);
    const targets = [
      { name: 'Preparing', value: seconds, atMost: 600, show: showSeconds },
      { name: 'Peak memory', value: peakMib, atMost: 4096, show: showMib },
    ];
    return { rows, targets };
  });
}

function measure(
  name: string,
  file: string,
  folder: string,
  profiles: string,
): Preparation & Queries & Pick<Findings, 'rows'> {
  const prepared = join(folder, 'prepared.draymap');
  const run = (...args: string[]): string => {
    const { status, stdout } = spawnSync(process.execPath, [MAP_PROCESS, ...args], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    if (status !== 0) throw failed(name, `the step "${args[0]}" failed`);
    return stdout.toString();
  };
  const preparation: Preparation = JSON.parse(run('prepare', file, prepared, profiles));
  const queries: Queries = JSON.parse(run('query', prepared, String(MATRIX_SIZE)));
  const rows = [
    [
      'Map',
      'Segments',
      'Preparing',
      'Peak memory',
      'File',
      'Loading',
      `${figure(MATRIX_SIZE)} × ${figure(MATRIX_SIZE)}`,
    ],
    [
      name,
      figure(preparation.segments),
      showSeconds(preparation.seconds),
      ...[preparation.peakMib, preparation.fileMib].map(showMib),
      ...[queries.loadSeconds, queries.matrixSeconds].map(showSeconds),
    ],
  ];
  return { ...preparation, ...queries, rows };
}

async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'dray-bench-'));
  return work(folder).finally(() => rm(folder, { recursive: true }));
}

function showMib(mib: number): string {
  return `${figure(mib)} MiB`;
}
