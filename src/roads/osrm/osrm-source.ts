import { endWith, firstValueFrom, map, merge } from 'rxjs';
import { remembered } from '../../base/memo.js';
import { isOnGlobe, swapped, type Position } from '../geometry.js';
import type { OsrmSettings } from '../settings.js';
import type { RoadSource, RoadTable, Sites, Stray, Tracer } from '../source.js';
import { OsrmClient, whenOver } from './client.js';
import { OsrmTable } from './table.js';
import { OsrmTracer } from './tracer.js';

/** Roads from the table and route services of OSRM. */
export class OsrmSource implements RoadSource {
  readonly profiles: readonly string[];
  private readonly clients = new Map<string, OsrmClient>();

  constructor(
    private readonly settings: OsrmSettings,
    readonly maxSnapMetres: number,
  ) {
    this.profiles = settings.urls.map(([profile]) => profile);
  }

  async table(
    { profile, positions }: Sites,
    sources: readonly number[],
    destinations: readonly number[],
    isOver: () => boolean,
  ): Promise<RoadTable | undefined> {
    if (isOver()) return undefined;
    const [from, to] = [sources, destinations].map((sites) => sites.map((site) => positions[site] as Position));
    const table = await this.fill(profile, from, to, isOver);
    if (table === undefined) return undefined;

    // OSRM moves a position to the nearest road, however far that is.
    const far = [...new Set([...sources, ...destinations])].filter((site) => !this.isNear(table, positions[site]));
    const others = far.map((site) => swapped(positions[site] as Position));
    const check = await this.fill(profile, from.slice(0, 1), others.filter(isOnGlobe), isOver);
    if (check === undefined) return undefined;
    const strays = far.map((site, i): Stray => {
      return { site, isSwapped: check.offRoad.has(others[i]) && this.isNear(check, others[i]) };
    });

    const isFar = new Set(far);
    const { seconds, metres } = table;
    for (let cell = 0; cell < seconds.length; cell++) {
      const [row, column] = [Math.floor(cell / to.length), cell % to.length];
      if (isFar.size > 0 && (isFar.has(sources[row]) || isFar.has(destinations[column])))
        seconds[cell] = metres[cell] = NaN;
      else if (seconds[cell] + metres[cell] === Infinity) seconds[cell] = metres[cell] = Infinity;
    }
    return { seconds, metres, strays };
  }

  tracer({ profile, positions }: Sites): Tracer {
    return new OsrmTracer(this.client(profile), positions, this.maxSnapMetres);
  }

  private isNear({ offRoad }: OsrmTable, position: Position | undefined): boolean {
    return (offRoad.get(position as Position) ?? 0) <= this.maxSnapMetres;
  }

  private fill(
    profile: string,
    from: readonly Position[],
    to: readonly Position[],
    isOver: () => boolean,
  ): Promise<OsrmTable | undefined> {
    const table = new OsrmTable(this.client(profile), from, to, this.settings.tableSize);
    const givenUp = whenOver(isOver).pipe(map(() => undefined));
    return firstValueFrom(merge(table.fill().pipe(endWith(table)), givenUp));
  }

  private client(profile: string): OsrmClient {
    const { urls, timeoutSeconds } = this.settings;
    const [, url] = urls[this.profiles.indexOf(profile)];
    return remembered(this.clients, profile, () => new OsrmClient(url, profile, timeoutSeconds));
  }
}
