import { DrayError } from '../base/errors.js';
import { OutFile } from '../base/out-file.js';
import { printable } from '../base/printable.js';
import { readInput } from '../base/read-input.js';
import { parseJson } from '../formats/json.js';
import { DEFAULT_MAX_NESTING } from '../formats/nesting.js';
import { decodeText, fileError } from '../formats/text.js';
import { prepareMap } from '../roads/build/prepare.js';
import { slicesOf, viewMap, type MapSummary } from '../roads/prepared/format.js';
import { customProfile } from '../roads/profiles/custom.js';
import { BUILT_IN_PROFILES, type RoadProfile } from '../roads/profiles/profiles.js';
import { count, figure } from './numbers.js';
import { ProgressLine } from './progress-line.js';

export interface MapFlags {
  readonly out: string;
  readonly profiles: string;
}

export async function buildMapFile(file: string, { out, profiles: list }: MapFlags): Promise<void> {
  await new OutFile(out).check(file, 'map to be prepared');
  const profiles = await Promise.all(list.split(',').map((item) => profileOf(item.trim())));
  const repeated = profiles.find(({ name }, i) => profiles.findIndex((other) => other.name === name) < i);
  if (repeated) throw badProfiles('must not have two profiles of one name', repeated.name);

  const progress = new ProgressLine(process.stderr);
  const map = await prepareMap(file, profiles, (stage, share) => progress.showStage(stage, share)).finally(() =>
    progress.clear(),
  );
  await new OutFile(out).save(slicesOf(map));
  const lines = [...describe(viewMap(map).summary), `Wrote ${out}, ${figure(map.byteLength / 2 ** 20, 1)} MiB.`];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

async function profileOf(item: string): Promise<RoadProfile> {
  const builtIn = BUILT_IN_PROFILES.find(({ name }) => name === item);
  if (builtIn) return builtIn;
  if (!/\.json$/i.test(item)) {
    throw badProfiles(`must list ${BUILT_IN_PROFILES.map(({ name }) => name).join(', ')} or .json files`, item);
  }
  const file = decodeText((await readInput(item)).bytes, item);
  if (file === undefined) throw fileError(item, 'must be JSON, but is not text');
  return customProfile(parseJson(file, DEFAULT_MAX_NESTING), item);
}

function badProfiles(message: string, value: string): DrayError {
  return new DrayError('invalid', [{ path: '--profiles', message, value: JSON.stringify(value) }]);
}

function describe({ source, ways, brokenWays, profiles, roadless }: MapSummary): string[] {
  const broken = brokenWays > 0 ? `, of which ${figure(brokenWays)} lack nodes and are cut there` : '';
  return [
    `${source} has ${count(ways, 'road')}${broken}.`,
    ...profiles.map(({ profile, counts }) => {
      const segments = `${count(counts.segments, 'segment')} (${figure(counts.strandedSegments)} more are cut off)`;
      const skipped = `${figure(counts.skippedRestrictions)} more do not fit its roads`;
      return `${profile.name}: ${segments}, ${count(counts.restrictions, 'turn restriction')} (${skipped})`;
    }),
    ...roadless.map((name) => `${name}: no roads, so it is left out`),
  ];
}
