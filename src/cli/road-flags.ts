import { InvalidArgumentError, type Command } from 'commander';
import { join } from 'node:path';
import { printable } from '../base/printable.js';
import { mapRoads, osrmRoads, ROAD_SETTINGS, type MapOptions, type Roads } from '../roads/settings.js';
import { duration, flag, wholeNumber } from './flags.js';
import { ProgressLine } from './progress-line.js';

export interface RoadFlags {
  readonly map?: string;
  readonly osrm?: Readonly<Record<string, string>>;
  readonly osrmTableSize: number;
  readonly osrmTimeout: number;
  readonly maxSnapMetres: number;
  readonly dataDir: string;
}

/** Gives a command the flags that say where roads come from. */
export function takingRoads(command: Command): Command {
  const { maxSnapMetres: snap, tableSize, timeoutSeconds } = ROAD_SETTINGS;
  const options = [
    flag('--map <file>', 'a prepared map, or an OpenStreetMap file to prepare and cache').conflicts('osrm'),
    flag('--osrm <urls>', 'an OSRM server in place of a map: URL, or car=URL,bicycle=URL').argParser(osrmUrls),
    flag('--osrm-table-size <n>', 'positions in one request to OSRM')
      .argParser(wholeNumber(tableSize.least, tableSize.most))
      .default(tableSize.usual),
    flag('--osrm-timeout <duration>', 'time for each try of such a request')
      .argParser(duration)
      .default(timeoutSeconds.usual, `${timeoutSeconds.usual}s`),
    flag('--max-snap-metres <n>', 'how far from a road a position may be')
      .argParser(wholeNumber(snap.least, snap.most))
      .default(snap.usual),
  ];
  if (!command.options.some(({ long }) => long === '--data-dir'))
    command.addOption(flag('--data-dir <folder>', "folder for Dray's files, created if need be").default('.dray'));
  for (const option of options) command.addOption(option.helpGroup('Roads:'));
  return command.hook('preAction', refuseIdleFlags);
}

/** A variable may be meant for another command, so only what is on the command line is refused. */
function refuseIdleFlags(command: Command): void {
  const { map, osrm, server } = command.opts<RoadFlags & { server?: string }>();
  for (const option of command.options) {
    const name = option.attributeName();
    if (option.helpGroupHeading !== 'Roads:' || command.getOptionValueSource(name) !== 'cli') continue;
    if (server) command.error(`error: ${option.long} has no effect with --server, which has its own roads`);
    if (name.startsWith('osrm') && !osrm) command.error(`error: ${option.long} needs --osrm`);
    if (map === undefined && !osrm) command.error(`error: ${option.long} needs --map or --osrm`);
  }
}

function osrmUrls(text: string): Record<string, string> {
  const servers = text.split(/, *(?=[\w-]+=https?:|https?:)/i).map((part) => {
    const [, profile = 'car', url] = /^(?:([\w-]+)=)?(.*)$/s.exec(part) ?? [];
    return [profile, url];
  });
  const urls = Object.fromEntries(servers);
  if (Object.keys(urls).length < servers.length) throw new InvalidArgumentError('Expected one URL for each profile.');
  return urls;
}

export async function openRoads(flags: RoadFlags, listeners: MapOptions): Promise<Roads | undefined> {
  const { map, osrm, maxSnapMetres, dataDir } = flags;
  if (osrm)
    return osrmRoads(osrm, { maxSnapMetres, tableSize: flags.osrmTableSize, timeoutSeconds: flags.osrmTimeout });
  return map === undefined
    ? undefined
    : mapRoads(map, { ...listeners, maxSnapMetres, cacheDir: join(dataDir, 'maps') });
}

/** Shows on stderr how the preparing of a map goes. */
export async function openRoadsAloud(flags: RoadFlags): Promise<Roads | undefined> {
  const progress = new ProgressLine(process.stderr);
  try {
    return await openRoads(flags, {
      onProgress: (stage, share) => progress.showStage(stage, share),
      onNote: (note) => progress.note(`warning: ${printable(note)}`),
    });
  } finally {
    progress.clear();
  }
}
