// One measurement in a process of its own, so that no code is compiled yet and the memory is all its own.
import { writeWhole } from '../../dist/base/write-whole.js';
import { prepareMap } from '../../dist/roads/build/prepare.js';
import { MapSource } from '../../dist/roads/map-source.js';
import { slicesOf, viewMap } from '../../dist/roads/prepared/format.js';
import { loadMap } from '../../dist/roads/prepared/load.js';
import { BUILT_IN_PROFILES } from '../../dist/roads/profiles/profiles.js';
import { ROAD_SETTINGS } from '../../dist/roads/settings.js';
import { reportFailure } from '../../dist/cli/exit.js';
import { peakMib } from '../peak-memory.js';
import { addresses } from './addresses.js';

export interface Preparation {
  readonly seconds: number;
  readonly peakMib: number;
  readonly fileMib: number;
  readonly segments: number;
}

export interface Queries {
  readonly loadSeconds: number;
  readonly matrixSeconds: number;
}

async function prepare(source: string, prepared: string, names: string): Promise<Preparation> {
  const map = await prepareMap(
    source,
    BUILT_IN_PROFILES.filter(({ name }) => names.split(',').includes(name)),
  );
  await writeWhole(prepared, slicesOf(map));
  const { segments } = viewMap(map).summary.profiles[0].counts;
  return { seconds: performance.now() / 1000, peakMib: peakMib(), fileMib: map.byteLength / 2 ** 20, segments };
}

async function query(prepared: string, size: number): Promise<Queries> {
  const began = performance.now();
  const map = await loadMap(prepared);
  const roads = new MapSource(map, ROAD_SETTINGS.maxSnapMetres.usual);
  const [profile] = roads.profiles;
  roads.graph(profile);
  const loadSeconds = (performance.now() - began) / 1000;

  const positions = addresses(map, size, 1);
  const all = [...positions.keys()];
  const asked = performance.now();
  const table = await roads.table({ profile, positions }, all, all, () => false);
  const matrixSeconds = (performance.now() - asked) / 1000;
  if (!table?.seconds.every(Number.isFinite)) throw new Error('The matrix has a leg with no road.');
  return { loadSeconds, matrixSeconds };
}

const [job, ...args] = process.argv.slice(2);
const result = job === 'prepare' ? prepare(args[0], args[1], args[2]) : query(args[0], Number(args[1]));
await result.then((figures) => console.log(JSON.stringify(figures)), reportFailure);
