import { remembered } from '../../base/memo.js';
import { rememberPaths } from '../../engine/hubs.js';
import type { GreatCircleMetric, HubPaths, Labels } from '../../engine/problem.js';
import type { District } from '../../roads/blocks/district.js';
import type { Stand } from '../../roads/blocks/kerb.js';
import { shared } from '../../roads/query/near-pairs.js';
import type { Service } from './passes.js';
import type { Round } from './round.js';

/** Where a vehicle arrives, and where it leaves from. */
interface Stretch {
  readonly entry: Stand;
  readonly exit: Stand;
}

/** The engine's locations: each service of each pass, each site, and the places where shifts start and end. */
export class Gazetteer {
  /** By pass, alongside its services. */
  readonly services: readonly (readonly number[])[];
  readonly sites: readonly number[];
  /** By vehicle. */
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  private readonly stretches: Stretch[] = [];

  constructor(private readonly round: Round) {
    const { passes, survey, model } = round;
    const add = (entry: Stand, exit: Stand): number => this.stretches.push({ entry, exit }) - 1;
    const addService = ({ direction, collections }: Service): number =>
      add(
        round.standOf({ collection: collections[0], direction }),
        round.standOf({ collection: collections.at(-1)!, direction }),
      );
    this.services = passes.map(({ services }) => services.map(addService));
    this.sites = survey.sites.map((stand) => add(stand, stand));
    // A vehicle that stays where it is makes no call, so only a site with no fixed time can double as a shift's place.
    const yards = new Map(
      survey.sites.flatMap((stand, site) =>
        model.offloadSites[site].fixedOffloadTime > 0 ? [] : [[stand, this.sites[site]]],
      ),
    );
    [this.starts, this.ends] = [survey.starts, survey.ends].map((stands) =>
      stands.map((stand) => remembered(yards, stand, () => add(stand, stand))),
    );
  }

  get size(): number {
    return this.stretches.length;
  }

  globe(): GreatCircleMetric {
    const middle = (axis: 'longitude' | 'latitude'): Float64Array =>
      Float64Array.from(this.stretches, ({ entry, exit }) => (entry.position[axis] + exit.position[axis]) / 2);
    return { kind: 'greatCircle', longitude: middle('longitude'), latitude: middle('latitude') };
  }

  /**
   * The paths between locations, each turned round: `from` is where it really ends. A path runs from the middle of one
   * service to the middle of the next, so that a run of streets weighs the same in both directions.
   */
  backwardPaths(district: District, isOver: () => boolean): HubPaths | undefined {
    const { stretches } = this;
    const { weighing } = this.round.tariff;
    const [exits, entries] = [stretches.map(({ exit }) => exit), stretches.map(({ entry }) => entry)];
    const labels = district.labels(exits, entries, isOver);
    if (labels === undefined) return undefined;
    stretches.forEach(({ entry, exit }, location) => {
      const inner = entry === exit ? 0 : district.path(entry, exit).weight;
      const firstHalf = weighing.share(inner, 0.5);
      addTo(labels.inward, location, firstHalf);
      addTo(labels.outward, location, inner - firstHalf);
    });
    return rememberPaths({ outward: shared(labels.inward), inward: shared(labels.outward), hubCount: labels.hubCount });
  }
}

function addTo({ start, weight }: Labels, location: number, amount: number): void {
  for (let entry = start[location]; entry < start[location + 1]; entry++) weight[entry] += amount;
}
