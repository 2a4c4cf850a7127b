import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { from, lastValueFrom, mergeMap, Observable, of, tap } from 'rxjs';
import { buffersIn, discard } from '../../base/typed-arrays.js';
import { mapError } from '../map-file.js';
import { packMap } from '../prepared/format.js';
import { fingerprintOf } from '../prepared/fingerprint.js';
import type { RoadProfile } from '../profiles/profiles.js';
import { buildNetwork, type BuiltNetwork } from './build-network.js';
import type { BuilderMessage } from './builder-thread.js';
import { extractRoads, type Extract, type Usage, type Ways } from './extract.js';

// A thread cannot load TypeScript, so it runs the built file even when this one is run from source.
const BUILDER = new URL('../../../dist/roads/build/builder-thread.js', import.meta.url);
/** With fewer points than this, a network is built sooner than a thread starts. */
const FEW_POINTS = 5000;
const LARGE_BYTES = 4 << 20;

/** Told what is being done, and how much of that is done. */
export type OnProgress = (stage: string, share: number) => void;

/** Turns an OpenStreetMap file into a prepared map. A profile that has no road there is left out of it. */
export async function prepareMap(
  path: string,
  profiles: readonly RoadProfile[],
  onProgress: OnProgress = () => {},
): Promise<SharedArrayBuffer> {
  const fingerprint = await fingerprintOf(path, profiles);
  const extract = await extractRoads(path, profiles, onProgress);
  const built = await buildAll(extract, onProgress);
  const kept = profiles.flatMap((profile, i) => (built[i] ? [{ profile, ...built[i] }] : []));
  if (kept.length === 0) throw mapError(path, whyNoRoads(extract));
  const { ways, names, brokenWays } = extract;
  const summary = {
    source: basename(path),
    fingerprint,
    ways: ways.wayStart.length - 1,
    brokenWays,
    profiles: kept.map(({ profile, counts }) => ({ profile, counts })),
    roadless: profiles.filter((_, i) => !built[i]).map(({ name }) => name),
  };
  // Otherwise the whole map would be in memory twice.
  return packMap({ summary, points: ways.points, names, networks: kept.map(({ network }) => network) }, (array) => {
    if (array.byteLength >= LARGE_BYTES) discard(buffersIn(array));
  });
}

async function buildAll({ ways, usages }: Extract, onProgress: OnProgress): Promise<(BuiltNetwork | undefined)[]> {
  const built: (BuiltNetwork | undefined)[] = [];
  const shares = usages.map(() => 0);
  const hear = (message: BuilderMessage, i: number): void => {
    if ('built' in message) built[i] = message.built;
    shares[i] = 'share' in message ? message.share : 1;
    onProgress('ranking roads', shares.reduce((a, b) => a + b) / shares.length);
  };
  const builds = (usage: Usage, i: number): Observable<BuilderMessage> =>
    (ways.nodeAt.length < FEW_POINTS ? of({ built: buildNetwork(ways, usage, () => {}) }) : onThread(ways, usage)).pipe(
      tap((message) => hear(message, i)),
    );
  await lastValueFrom(from(usages).pipe(mergeMap(builds, availableParallelism())));
  return built;
}

function onThread(ways: Ways, usage: Usage): Observable<BuilderMessage> {
  return new Observable((subscriber) => {
    const worker = new Worker(BUILDER, { workerData: { ways, usage }, execArgv: [] });
    worker.on('message', (message: BuilderMessage) => subscriber.next(message));
    worker.on('error', (error) => subscriber.error(error));
    worker.on('exit', () => subscriber.complete());
    return () => void worker.terminate();
  });
}

function whyNoRoads({ ways, usages, brokenWays }: Extract): string {
  const count = ways.wayStart.length - 1;
  const names = usages.map(({ profile }) => profile.name).join(', ');
  if (count === 0) return `has no roads: none of its ways has a highway tag that is open to ${names}`;
  if (brokenWays === count) return `has no usable roads: nodes are missing from every one of the ${count}`;
  return `has no usable roads: none of the ${count} can be driven to and back from`;
}
