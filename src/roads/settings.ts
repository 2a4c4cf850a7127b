import { randomUUID } from 'node:crypto';
import { DrayError } from '../base/errors.js';
import type { LoadOptions } from './prepared/load.js';
import { PROFILE_NAME } from './profiles/profiles.js';
import type { RoadSource } from './source.js';

/** Each setting's default and range. 100 positions are what `osrm-routed` allows unless told otherwise. */
export const ROAD_SETTINGS = {
  maxSnapMetres: { usual: 500, least: 1, most: 100_000 },
  tableSize: { usual: 100, least: 2, most: 10_000 },
  timeoutSeconds: { usual: 30, least: 0.001, most: 3600 },
};

export interface OsrmSettings {
  /** By profile, as an OSRM server has just one. The first is used where none is named. */
  readonly urls: readonly (readonly [profile: string, url: string])[];
  /** The most positions in one request. */
  readonly tableSize: number;
  /** For each try of each request. */
  readonly timeoutSeconds: number;
}

/** Says where roads come from. It can be sent to any thread, which then shares the map. */
export type Roads = { readonly id: string; readonly maxSnapMetres: number } & (
  { readonly map: SharedArrayBuffer } | { readonly osrm: OsrmSettings }
);

/** The same in every process that has the same roads. */
export function describeRoads(roads: Roads | undefined): string {
  return roads === undefined ? 'no map' : 'map' in roads ? `a map of ${roads.map.byteLength} bytes` : 'OSRM';
}

interface SnapOptions {
  /** How far from a road a position may be. */
  readonly maxSnapMetres?: number;
}

export type MapOptions = LoadOptions & SnapOptions;
export type OsrmOptions = Partial<Omit<OsrmSettings, 'urls'>> & SnapOptions;

/** Roads from a prepared map, or from an OpenStreetMap file, which is prepared first. */
export async function mapRoads(path: string, options: MapOptions = {}): Promise<Roads> {
  const maxSnapMetres = settingOf('maxSnapMetres', options.maxSnapMetres);
  const { loadMap } = await import('./prepared/load.js');
  return { id: randomUUID(), maxSnapMetres, map: await loadMap(path, options) };
}

/** Roads from the OSRM server at a URL, or from one for each profile. A lone one is taken to be for `car`. */
export function osrmRoads(urls: string | Readonly<Record<string, string>>, options: OsrmOptions = {}): Roads {
  const servers = Object.entries(typeof urls === 'string' ? { car: urls } : urls);
  if (servers.length === 0) throw badSetting('osrm', 'must name a server');
  for (const [profile, url] of servers) {
    if (!PROFILE_NAME.test(profile)) throw badSetting('osrm', 'must name profiles by letters, digits, - or _', profile);
    // The address is not repeated, as it may hold a key.
    if (!URL.canParse(url) || !/^https?:$/.test(new URL(url).protocol)) {
      throw badSetting('osrm', `must give ${profile} an http or https URL, such as http://127.0.0.1:5000`);
    }
  }
  const tableSize = Math.floor(settingOf('tableSize', options.tableSize));
  const osrm = { urls: servers, tableSize, timeoutSeconds: settingOf('timeoutSeconds', options.timeoutSeconds) };
  return { id: randomUUID(), maxSnapMetres: settingOf('maxSnapMetres', options.maxSnapMetres), osrm };
}

let lastUsed: { readonly id: string; readonly source: RoadSource } | undefined;

/** A thread keeps the last one, since setting up to search a large map takes far longer than a small request does. */
export async function sourceOf(roads: Roads | undefined): Promise<RoadSource | undefined> {
  if (roads === undefined) return undefined;
  if (lastUsed?.id === roads.id) return lastUsed.source;
  const source =
    'map' in roads
      ? new (await import('./map-source.js')).MapSource(roads.map, roads.maxSnapMetres)
      : new (await import('./osrm/osrm-source.js')).OsrmSource(roads.osrm, roads.maxSnapMetres);
  lastUsed = { id: roads.id, source };
  return source;
}

function settingOf(name: keyof typeof ROAD_SETTINGS, given: number | undefined): number {
  const { usual, least, most } = ROAD_SETTINGS[name];
  if (given === undefined) return usual;
  if (given >= least && given <= most) return given;
  throw badSetting(name, `must be a number from ${least} to ${most}`, String(given));
}

function badSetting(path: string, message: string, value?: string): DrayError {
  return new DrayError('invalid', [{ path, message, value }]);
}
