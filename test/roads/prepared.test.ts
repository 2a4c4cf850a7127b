import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { country } from '../../bench/roads/country.js';
import { encodePbf } from '../../bench/roads/pbf-writer.js';
import { writeWhole } from '../../src/base/write-whole.js';
import { prepareMap } from '../../src/roads/build/prepare.js';
import { MapSource } from '../../src/roads/map-source.js';
import { viewMap } from '../../src/roads/prepared/format.js';
import { loadMap } from '../../src/roads/prepared/load.js';
import { BUILT_IN_PROFILES } from '../../src/roads/profiles/profiles.js';
import { ROOT, scratchFolder } from '../e2e/support/process.js';
import { fileOf } from './support/sketch.js';

const town = readFileSync(join(ROOT, 'examples/town.osm'), 'utf8');
/** `examples/town.osm`, as it was prepared in format version 1. It must open in every later release. */
const VERSION_1 = join(ROOT, 'test/roads/town-version-1.draymap');

async function load(path: string, cacheDir?: string) {
  const heard = { notes: [] as string[], isBuilt: false };
  const map = await loadMap(path, {
    cacheDir,
    onNote: (note) => heard.notes.push(note),
    onProgress: () => (heard.isBuilt = true),
  });
  return { map, ...heard };
}

test('a map of format version 1 opens whole', async () => {
  const roads = new MapSource(await loadMap(VERSION_1), 500);
  const positions = [45, 45.009].map((latitude) => ({ longitude: -19.9936, latitude }));
  const tables = await Promise.all(
    roads.profiles.map((profile) => roads.table({ profile, positions }, [0], [1], () => false)),
  );
  // Two blocks north, or for the lorry four, round the low arch.
  expect(roads.profiles).toEqual(['car', 'van', 'lorry', 'bicycle']);
  expect(tables.map((table) => Math.round(table!.metres[0] / 500))).toEqual([2, 2, 4, 2]);
});

test.each([
  ['of another version', (bytes: Buffer) => bytes.fill(9, 8, 9), /format version 9, and this Dray reads version 1/],
  ['cut short', (bytes: Buffer) => bytes.subarray(0, -8), /cut short: it has \d+ bytes, and should have/],
  ['cut within its header', (bytes: Buffer) => bytes.subarray(0, 12), /cut short/],
  ['changed', (bytes: Buffer) => bytes.fill('x', bytes.length - 40, bytes.length - 39), /checksum does not match/],
])('a prepared map that is %s is refused by name', async (_, change, message) => {
  const refusal = loadMap(fileOf(change(readFileSync(VERSION_1)), 'old.draymap'));
  await expect(refusal).rejects.toThrow(/old\.draymap: is a prepared map/);
  await expect(refusal).rejects.toThrow(message);
});

test('the cache is used until the file changes or the cache is spoilt, and never grows', async () => {
  const [path, cacheDir] = [fileOf(town), join(scratchFolder(), 'maps')];
  const first = await load(path, cacheDir);
  const second = await load(path, cacheDir);
  expect([first, second]).toMatchObject([
    { isBuilt: true, notes: [] },
    { isBuilt: false, notes: [] },
  ]);
  expect(Buffer.from(second.map).equals(Buffer.from(first.map))).toBe(true);

  writeFileSync(path, town.replace('v="50"', 'v="20"'));
  expect(await load(path, cacheDir)).toMatchObject({
    isBuilt: true,
    notes: [expect.stringMatching(/\.draymap: is stale/)],
  });
  const [cache] = readdirSync(cacheDir).map((name) => join(cacheDir, name));
  writeFileSync(cache, readFileSync(cache).fill(9, 8, 9));
  expect(await load(path, cacheDir)).toMatchObject({
    isBuilt: true,
    notes: [expect.stringMatching(/version 9.*prepared again$/)],
  });
  expect(await load(path, cacheDir)).toMatchObject({ isBuilt: false });
  expect(readdirSync(cacheDir)).toHaveLength(1);
});

test('a cache that cannot be written costs only a note', async () => {
  const { map, notes } = await load(fileOf(town), join(fileOf('a file'), 'maps'));
  expect([viewMap(map).summary.ways, notes]).toEqual([8, [expect.stringContaining('cannot be written')]]);
});

test('a write that fails halfway leaves the old file, and nothing else', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'map'), 'old');
  function* half() {
    yield Buffer.from('new');
    throw new Error('disk full');
  }
  await expect(writeWhole(join(folder, 'map'), half())).rejects.toThrow('disk full');
  expect([readdirSync(folder), readFileSync(join(folder, 'map'), 'utf8')]).toEqual([['map'], 'old']);
});

test('a larger map is built on threads, tells of its progress, and lies in one shared buffer', async () => {
  const stages = new Map<string, number[]>();
  const file = fileOf(Buffer.concat([...encodePbf(country(5000, 1, 1))]));
  const map = await prepareMap(file, BUILT_IN_PROFILES.slice(0, 2), (stage, share) =>
    stages.set(stage, [...(stages.get(stage) ?? []), share]),
  );
  expect([...stages.keys()]).toEqual(['reading roads', 'reading positions', 'ranking roads']);
  for (const shares of stages.values()) expect([shares.toSorted((a, b) => a - b), shares.at(-1)]).toEqual([shares, 1]);
  const { points, networks } = viewMap(map);
  expect([points.x, networks[1].hierarchy.up.weight, networks[1].index].every(({ buffer }) => buffer === map)).toBe(
    true,
  );
});
