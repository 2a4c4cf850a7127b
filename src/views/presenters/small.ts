import { quote } from '../../models/wording.js';
import type { ModelResponse } from '../../models/model.js';
import { HOME, siteOf, taskAt } from '../../models/small/input.js';
import { DistanceType, SolveType } from '../../models/small/variant.js';
import type { Point, SmallModel, SmallRequest, Trip } from '../../models/small/variant.js';
import { shortestFloat } from '../../schema/to-json.js';
import type { PlanView, Revision, Route, Visit } from '../types.js';
import { lateness, rounded, shapeOf, type Presenter, type Purpose } from './presenter.js';

/** The fields that any of the four responses has. */
interface SmallResponse extends ModelResponse, Partial<Pick<Trip, 'edges' | 'arrivalTimes'>> {
  readonly tour?: string[];
  /** The travel alone. */
  readonly objective?: number;
  readonly routes?: readonly (Pick<Trip, 'sequence' | 'edges'> & Partial<Trip>)[];
}

const SECONDS_PER_MINUTE = 60;

export class SmallPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  private readonly sites: readonly Point[];
  private readonly siteOf: ReadonlyMap<string, number>;
  /** What one unit of the model's time is in the scene. */
  private readonly timeScale: number;

  constructor(
    name: string,
    readonly request: SmallRequest & { readonly model: SmallModel },
  ) {
    const { depot, points, NumberOfVehicles = 1, VehicleCapacity, distancetype } = request.model;
    const sites = (this.sites = depot ? [depot, ...points] : points);
    this.siteOf = new Map(sites.map(({ id }, site) => [id, site]));
    const [isPlanar, isOnRoads] = [distancetype === DistanceType.Euclidean, distancetype === DistanceType.RoadNetwork];
    this.timeScale = isOnRoads ? SECONDS_PER_MINUTE : 1;
    // An evaluation may have more routes than there are vehicles.
    const sequenced = request.visitSequence.filter(
      (id, at, ids) => id !== depot?.id && (ids[at - 1] ?? depot?.id) === depot?.id,
    );
    const vehicles = depot ? Math.max(Math.min(NumberOfVehicles, points.length), sequenced.length) : 1;
    this.scene = {
      model: name,
      ground: isPlanar ? 'plane' : 'globe',
      time: name.endsWith('tw') ? (isOnRoads ? 'clock' : 'number') : 'none',
      distanceUnit: isPlanar ? '' : 'km',
      measures: depot ? [{ name: 'Load' }] : [],
      sites: sites.map(({ id, x, y }) => ({ name: id, point: [shortestFloat(x), shortestFloat(y)] })),
      vehicles: Array.from({ length: vehicles }, (_, at) =>
        depot
          ? { name: `Vehicle ${at + 1}`, capacities: [shortestFloat(VehicleCapacity!)] }
          : { name: 'Tour', capacities: [] },
      ),
      tasks: sites.slice(siteOf(0)).map(({ id, windowStart = 0, windowEnd }, task) => ({
        name: id,
        kind: 'stop',
        site: siteOf(task),
        unit: task,
        windows: windowEnd === undefined ? [] : [[this.time(windowStart), this.time(windowEnd)]],
      })),
      canPin: false,
      pins: [],
    };
  }

  async plan(response: SmallResponse): Promise<PlanView> {
    const { tour = [], edges = [], arrivalTimes, routes, objective, progress, warnings } = response;
    const trips = (routes ?? [{ sequence: tour, edges, arrivalTimes }]).filter(({ sequence }) => sequence.length > 2);
    const planned = new Set(trips.flatMap(({ sequence }) => sequence));
    const cost = progress?.objective ?? 0;
    const legs = trips.flatMap((trip) => trip.edges);
    const driven = objective ?? legs.reduce((sum, { time, distance = 0 }) => sum + (time ?? distance), 0);
    // The legs are 32-bit, so their sum would leave a sliver of a penalty.
    const travel = routes === undefined && planned.size === this.sites.length ? cost : driven;
    return {
      cost,
      penalties: cost - travel,
      costs: [{ name: 'Travel', value: travel }],
      routes: trips.map((trip, vehicle) => this.route(trip, vehicle, warnings)),
      leftOut: this.scene.tasks.flatMap(({ name }, task) =>
        planned.has(name) ? [] : { task, reasons: warningsAbout(name, warnings) },
      ),
      warnings,
    };
  }

  revised({ routes }: Revision, purpose: Purpose): SmallRequest {
    const visitSequence = routes
      .toSorted((a, b) => a.vehicle - b.vehicle)
      .flatMap(({ tasks }) => [HOME, ...tasks.map(siteOf)].map((site) => this.sites[site].id));
    return {
      ...this.request,
      visitSequence,
      solveType: purpose === 'evaluate' ? SolveType.Evaluate : SolveType.ReOptimise,
    };
  }

  private route(
    trip: NonNullable<SmallResponse['routes']>[number],
    vehicle: number,
    warnings: readonly string[],
  ): Route {
    const { sequence, edges, visitCapacities = [], arrivalTimes = [] } = trip;
    const carried = visitCapacities.reduce((sum, quantity) => sum + quantity, 0);
    let [load, distance] = [carried, 0];
    const visits = sequence.map((id, at): Visit => {
      const site = this.siteOf.get(id)!;
      const edge = edges[at - 1] as Trip['edges'][number] | undefined;
      load -= visitCapacities[at] ?? 0;
      distance += edge?.distance ?? 0;
      const start = arrivalTimes[at] as number | undefined;
      // A CVRPTW's response has no driving times, so on roads its waiting cannot be told from its driving.
      const driving = edge?.time ?? (this.scene.time === 'number' ? edge?.distance : undefined);
      const faults =
        site === HOME && at === 0 ? [] : warningsAbout(id, warnings).filter((it) => /missed|no road/.test(it));
      return {
        task: site === HOME ? undefined : taskAt(site),
        site,
        ...(start !== undefined && {
          arrival: this.time(driving === undefined ? start : Math.min(start, arrivalTimes[at - 1] + driving)),
          start: this.time(start),
          departure: this.time(start),
          late:
            this.time(lateness(start - (this.sites[site].windowEnd ?? start), start - arrivalTimes[0])) || undefined,
        }),
        distance: rounded(distance),
        loads: this.scene.measures.map(() => rounded(Math.max(0, load))),
        shape: shapeOf(edge?.geometry.map(({ x, y }) => ({ longitude: x, latitude: y }))),
        faults: faults.length > 0 ? faults : undefined,
      };
    });
    return {
      vehicle,
      visits,
      breaks: [],
      faults: warnings.filter((it) => it.includes(`is exceeded: route ${vehicle + 1} of`)),
    };
  }

  private time(value: number): number {
    return rounded(value * this.timeScale);
  }
}

/** These models tell of a point only through warnings. */
function warningsAbout(id: string, warnings: readonly string[]): string[] {
  const subject = ` (${quote(id)}): `;
  return warnings.flatMap((warning) => {
    const at = warning.indexOf(subject);
    if (at === -1) return [];
    const field = /\.(quantity|window\w+)$/.exec(warning.slice(0, at))?.[1];
    return `${field ? `its ${field}` : 'it'} ${warning.slice(at + subject.length)}`;
  });
}
