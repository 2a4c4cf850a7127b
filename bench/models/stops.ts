import { Random } from '../../dist/engine/random.js';
import { Model, type Window } from '../../dist/gen/dray/routing/v1/model.js';
import { MeasurementUnit } from '../../dist/index.js';
import { City, geocodeOf, type Site } from './city.js';

const DAY = Date.UTC(2030, 0, 7);
const HOUR = 3600;
const SHIFT: Hours = [7, 17];
const METRES_PER_SECOND = 8;
const CAPACITY = 100;
const LARGEST_ORDER = 9;
const STOPS_PER_VEHICLE = 14;
const UNPLANNED_PENALTY = 100_000;
const WINDOWED_SHARE = 0.7;
/** The chances that the next unit is a pair, or a group of two to four stops. Its stops lie within `km` of the first. */
const PAIRS = { chance: 0.15, km: 8 };
const GROUPS = { chance: 0.06, km: 3 };

type Hours = readonly [from: number, to: number];

interface Stop {
  readonly id: string;
  readonly site: Site;
  readonly seconds: number;
  readonly load: number;
  readonly hours: Hours | undefined;
  readonly precedes?: string;
}

/** A day of collections in the made-up city, priced by the vehicles' time. */
export class Round {
  private readonly stops: Stop[] = [];
  private readonly groups: string[][] = [];
  private readonly random: Random;
  private readonly city: City;
  private readonly vehicleIds: readonly string[];

  constructor(stops: number, seed: number, hasUnits: boolean) {
    this.random = new Random(seed);
    this.city = new City(this.random);
    this.vehicleIds = Array.from({ length: Math.ceil(stops / STOPS_PER_VEHICLE) + 1 }, (_, i) => `van-${i + 1}`);
    while (this.stops.length < stops) {
      const left = stops - this.stops.length;
      const draw = hasUnits && left > 1 ? this.random.next() : 1;
      if (draw < PAIRS.chance) this.addPair();
      else if (draw < PAIRS.chance + GROUPS.chance) this.addGroup(Math.min(left, 2 + this.random.below(3)));
      else this.stops.push(this.draw(this.city.nextSite()));
    }
  }

  /** As stops-and-vehicles JSON. `routes` has the initial stops of some vehicles. */
  toInput(routes: ReadonlyMap<string, readonly string[]> = new Map()): string {
    const time = (hour: number): string => new Date(DAY + hour * HOUR * 1000).toISOString().replace('.000', '');
    const location = (site: Site): object => ({ lon: geocodeOf(site).longitude, lat: geocodeOf(site).latitude });
    const depot = location(this.city.depot);
    return JSON.stringify({
      defaults: {
        stops: { unplanned_penalty: UNPLANNED_PENALTY },
        vehicles: {
          start_location: depot,
          end_location: depot,
          speed: METRES_PER_SECOND,
          capacity: CAPACITY,
          start_time: time(SHIFT[0]),
          end_time: time(SHIFT[1]),
        },
      },
      stops: this.stops.map(({ id, site, seconds, load, hours, precedes }) => ({
        id,
        location: location(site),
        duration: seconds,
        quantity: -load,
        start_time_window: hours?.map(time),
        precedes,
      })),
      stop_groups: this.groups.length > 0 ? this.groups : undefined,
      vehicles: this.vehicleIds.map((id) => ({ id, initial_stops: routes.get(id)?.map((stop) => ({ id: stop })) })),
    });
  }

  /** The same problem, if it has no units. */
  toRoutingModel(): Model {
    const during = ([from, to]: Hours): Window => ({ start: from * HOUR, end: to * HOUR, tardyMax: 0 });
    const atDepot = (hours: Hours): object => ({
      locationId: 'depot',
      attributes: [{ dimensionId: 'time', windows: [during(hours)] }],
    });
    const pace = { transitGeneratorId: 'haversine_distance', transitCoef: 1000 / METRES_PER_SECOND };
    return Model.fromPartial({
      dimensions: {
        timeConfig: { id: 'time', measurementUnit: MeasurementUnit.SECONDS, slackMax: 24 * HOUR },
        capacityDimensions: [{ id: 'load', units: 'crates' }],
      },
      locations: [{ id: 'depot', site: this.city.depot }, ...this.stops].map(({ id, site }) => ({
        id,
        geocode: geocodeOf(site),
      })),
      jobs: this.stops.map(({ id, seconds, load, hours }) => ({
        id,
        penalty: UNPLANNED_PENALTY,
        pickupTask: {
          taskId: id,
          locationId: id,
          attributes: [
            { dimensionId: 'time', quantity: seconds, windows: hours ? [during(hours)] : [] },
            { dimensionId: 'load', quantity: load },
          ],
        },
      })),
      vehicleClasses: [{ id: 'van', attributes: [{ dimensionId: 'time', ...pace }] }],
      vehicleCostClasses: [
        {
          id: 'van',
          fixedCost: 0,
          attributes: [{ dimensionId: 'time', transitCostCoef: 1, taskCostCoef: 1, slackCostCoef: 1 }],
        },
      ],
      vehicles: this.vehicleIds.map((id) => ({
        id,
        classId: 'van',
        costClassId: 'van',
        shift: { shiftStart: atDepot([SHIFT[0], SHIFT[0]]), shiftEnd: atDepot(SHIFT) },
        capacities: [{ dimensionId: 'load', capacity: CAPACITY }],
      })),
    });
  }

  private addPair(): void {
    const pickup = this.draw(this.city.nextSite());
    const id = `${pickup.id}-drop`;
    const hours = pickup.hours && ([pickup.hours[0], Math.min(SHIFT[1], pickup.hours[1] + 2)] as const);
    const site = this.city.near(pickup.site, PAIRS.km);
    this.stops.push({ ...pickup, precedes: id }, { id, site, seconds: pickup.seconds, load: -pickup.load, hours });
  }

  private addGroup(size: number): void {
    const centre = this.city.nextSite();
    for (let i = 0; i < size; i++) this.stops.push(this.draw(this.city.near(centre, GROUPS.km)));
    this.groups.push(this.stops.slice(-size).map(({ id }) => id));
  }

  private draw(site: Site): Stop {
    const { random } = this;
    const opens = SHIFT[0] + random.below(7);
    return {
      id: `stop-${this.stops.length + 1}`,
      site,
      seconds: 60 * (3 + random.below(8)),
      load: 1 + random.below(LARGEST_ORDER),
      hours: random.chance(WINDOWED_SHARE) ? [opens, opens + 2 + random.below(2)] : undefined,
    };
  }
}
