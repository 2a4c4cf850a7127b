import { remembered } from '../../base/memo.js';
import type { District } from '../../roads/blocks/district.js';
import type { Stand } from '../../roads/blocks/kerb.js';
import type { Position } from '../../roads/geometry.js';
import type { Path } from '../../roads/query/path-finder.js';
import type { Call, Itinerary, Round } from './round.js';

/** The clock, the distance so far and the load on board. */
export interface Gauges {
  readonly time: number;
  readonly distance: number;
  readonly load: number;
}

export interface Halt {
  /** Undefined at the start and the end. */
  readonly call: Call | undefined;
  readonly stand: Stand;
  /** The way here; undefined at the start. */
  readonly path: Path | undefined;
  readonly arrival: Gauges;
  readonly departure: Gauges;
}

/** An itinerary as it is driven. Its clock starts at 0, so that a late start costs it no digits. */
export interface Journey {
  readonly vehicle: number;
  readonly halts: readonly Halt[];
  readonly cost: number;
}

type Paths = Map<Stand, Map<Stand, Path>>;

/** The meaning of a street plan: when and where it stops, and what it costs. */
export class Driver {
  /** Those of the last plan and this one, which are mostly the same. */
  private earlier: Paths = new Map();
  private paths: Paths = new Map();

  constructor(
    private readonly round: Round,
    private readonly district: District,
  ) {}

  drive(plan: readonly Itinerary[]): Journey[] {
    const journeys = plan.map((itinerary) => this.journeyOf(itinerary));
    [this.earlier, this.paths] = [this.paths, new Map()];
    return journeys.sort((a, b) => a.vehicle - b.vehicle);
  }

  path(from: Stand, to: Stand): Path {
    const find = (): Path => this.earlier.get(from)?.get(to) ?? this.district.path(from, to);
    return remembered(
      remembered(this.paths, from, () => new Map()),
      to,
      find,
    );
  }

  shape(from: Halt, to: Halt): Position[] {
    return this.district.shape(to.path!, from.stand, to.stand);
  }

  private journeyOf({ vehicle, calls }: Itinerary): Journey {
    const { round } = this;
    const { tariff, survey } = round;
    const outset = { time: 0, distance: 0, load: 0 };
    let last: Halt = {
      call: undefined,
      stand: survey.starts[vehicle],
      path: undefined,
      arrival: outset,
      departure: outset,
    };
    const halts = [last];
    for (const call of [...calls, undefined]) {
      const stand = call ? round.standOf(call) : survey.ends[vehicle];
      const path = this.path(last.stand, stand);
      const { time, distance, load } = last.departure;
      const arrival = {
        time: time + tariff.time(path.weight),
        distance: distance + tariff.distance(path.weight),
        load,
      };
      halts.push((last = { call, stand, path, arrival, departure: call ? this.afterWork(call, arrival) : arrival }));
    }
    return {
      vehicle,
      halts,
      cost: last.arrival.time * tariff.timePrice + last.arrival.distance * tariff.distancePrice,
    };
  }

  private afterWork(call: Call, { time, distance, load }: Gauges): Gauges {
    const { offloadSites, collections } = this.round.model;
    if ('site' in call) {
      const { fixedOffloadTime, offloadTimePerQuantity } = offloadSites[call.site];
      return { time: time + fixedOffloadTime + offloadTimePerQuantity * load, distance, load: 0 };
    }
    const { stopTime, quantity } = collections[call.collection];
    return { time: time + stopTime, distance, load: load + quantity };
  }
}
