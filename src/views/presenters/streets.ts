import { DrayError } from '../../base/errors.js';
import { NONE } from '../../engine/problem.js';
import { streetRouteCost } from '../../formats/results/from-streets.js';
import {
  Configuration_eDrivingSide as DrivingSide,
  Configuration_eMeasurementUnit as Unit,
  SolveRequest_SolveType as SolveType,
  type Model,
  type SolutionResponse,
  type SolutionResponse_Route,
  type SolutionResponse_Stop as Stop,
  type SolveRequest,
} from '../../gen/dray/streets/v1/streets.js';
import type { ModelContext } from '../../models/model.js';
import { prepare } from '../../models/streets/prepare.js';
import { registerOf, type Register } from '../../models/streets/register.js';
import { SECONDS_PER_UNIT } from '../../models/streets/tariff.js';
import type { Position } from '../../roads/geometry.js';
import { shortestFloat } from '../../schema/to-json.js';
import { pack, SHAPE_DEGREES, type Path, type Point } from '../path.js';
import type { PlanView, Revision, Route, Task, Visit } from '../types.js';
import { rounded, type Presenter, type Purpose } from './presenter.js';

type HeldRequest = SolveRequest & { readonly model: Model };

/** The scene's tasks are the collections and then the offload sites. So are its first sites, and then come the shifts'. */
export class StreetsPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  private readonly register: Register;
  private readonly seconds: number;

  /** A run on another server may have had a map that is not here. Each collection then moves alone. */
  static async of(request: HeldRequest, context: ModelContext): Promise<StreetsPresenter> {
    const { prepared } = await prepare({ ...request, solveType: SolveType.NetworkMatchings }, context);
    return new StreetsPresenter(request, prepared?.round.passOf);
  }

  private constructor(
    readonly request: HeldRequest,
    passOf: Int32Array | undefined,
  ) {
    const { configuration, collections, offloadSites, vehicles, streets } = request.model;
    this.register = registerOf(request.model);
    this.seconds = SECONDS_PER_UNIT.get(configuration.timeUnit)!;
    const places = [...collections, ...offloadSites];
    const taskOf = ({ id }: { id: string }, site: number): Task => {
      const pass = passOf?.[site] ?? NONE;
      return {
        name: id,
        kind: site < collections.length ? 'stop' : 'offload',
        site,
        unit: pass === NONE ? places.length + site : pass,
      };
    };
    const lines = streets.map(({ geometry }) => pathOf(geometry));
    this.scene = {
      model: 'streets',
      ground: 'globe',
      time: vehicles.some(({ startTime, endTime }) => endTime > startTime) ? 'clock' : 'none',
      distanceUnit: configuration.distanceUnit === Unit.MILES ? 'mi' : 'km',
      measures: [{ name: 'Load' }],
      sites: [
        ...places.map(({ id, location }) => ({ name: id, point: pointOf(location) })),
        ...vehicles.flatMap(({ id, startLocation, endLocation }) =>
          [startLocation, endLocation].map((at) => ({ name: id, point: pointOf(at) })),
        ),
      ],
      vehicles: vehicles.map(({ id, capacity }) => ({ name: id, capacities: [shortestFloat(capacity)] })),
      tasks: places.map(taskOf),
      kerbside: {
        drivingSide: configuration.drivingSide === DrivingSide.LEFT ? 'left' : 'right',
        streets: lines.length > 0 ? { cell: SHAPE_DEGREES, classes: [[], lines, []] } : undefined,
      },
      canPin: false,
      pins: [],
    };
  }

  async plan(response: SolutionResponse): Promise<PlanView> {
    const { routes, infeasibilities, segments, passes, progress, objective, warnings } = response;
    const reasons = new Map(
      infeasibilities.map((it) => [it.collectionId, it.infeasibilityInfo.map(({ message }) => message)]),
    );
    const planned = new Set(routes.flatMap(({ stops }) => stops.map(({ collectionId }) => collectionId)));
    const geometryOf = new Map(segments.map(({ id, geometry }) => [id, geometry]));
    const withPasses = (route: SolutionResponse_Route): Route => ({
      ...this.route(route, reasons),
      passes: passes
        .filter(({ vehicleId }) => vehicleId === route.vehicleId)
        .map(({ trip, segmentId, isForward, firstStopId, lastStopId }) => ({
          trip,
          first: firstStopId - route.stops[0].id,
          last: lastStopId - route.stops[0].id,
          shape: pathOf(isForward ? geometryOf.get(segmentId)! : geometryOf.get(segmentId)!.toReversed()),
        })),
    });
    return {
      cost: progress?.objective ?? objective,
      penalties: 0,
      costs: costsOf(routes),
      routes: routes.filter(({ stops }) => stops.length > 2).map(withPasses),
      leftOut: this.register.collections.ids.flatMap((id, task) =>
        planned.has(id) ? [] : { task, reasons: reasons.get(id) ?? [] },
      ),
      warnings,
    };
  }

  revised({ routes }: Revision, purpose: Purpose): SolveRequest {
    const { model } = this.request;
    if (model.vehicles.length === 0)
      throw new DrayError('invalid', [{ path: '', message: 'the model has no vehicles to plan with' }]);
    const sequences = routes.map(({ vehicle, tasks }) => {
      // An offload that follows no collection is left over from a move.
      const kept = tasks.filter((task, at) => this.isCollection(task) || this.isCollection(tasks[at - 1]));
      return { vehicleId: model.vehicles[vehicle].id, collectionId: kept.map((task) => this.scene.tasks[task].name) };
    });
    const solveType = purpose === 'evaluate' ? SolveType.Evaluate : SolveType.ReOptimise;
    return { ...this.request, model: { ...model, collectionSequence: [] }, routes: sequences, solveType };
  }

  private isCollection(task: number): boolean {
    return task < this.request.model.collections.length;
  }

  private route(route: SolutionResponse_Route, reasons: ReadonlyMap<string | undefined, string[]>): Route {
    const vehicle = this.register.vehicles.indexOf(route.vehicleId);
    const visits = route.stops.map((stop, at): Visit => {
      const task = this.taskOf(stop);
      const [time, distance, load] = stop.attributes;
      const [arrival, departure] = [time.startValue, time.endValue].map((value) => rounded(value * this.seconds));
      const geometry = at === 0 ? [] : route.interStops[at - 1].geometry;
      return {
        task,
        site: task ?? this.scene.tasks.length + 2 * vehicle + Math.min(1, at),
        ...(this.scene.time === 'clock' && { arrival, start: arrival, departure }),
        distance: rounded(distance.endValue),
        loads: [rounded(load.endValue)],
        shape: geometry.length > 0 ? pathOf(geometry) : undefined,
        faults: reasons.get(stop.collectionId),
      };
    });
    return { vehicle, cost: streetRouteCost(route), visits, breaks: [], faults: [] };
  }

  private taskOf({ collectionId, offloadSiteId }: Stop): number | undefined {
    const { collections, sites } = this.register;
    if (collectionId !== undefined) return collections.indexOf(collectionId);
    return offloadSiteId === undefined ? undefined : collections.ids.length + sites.indexOf(offloadSiteId);
  }
}

function costsOf(routes: readonly SolutionResponse_Route[]): PlanView['costs'] {
  const [stops, legs] = [routes.flatMap((route) => route.stops), routes.flatMap((route) => route.interStops)];
  const total = (items: readonly Pick<Stop, 'attributes'>[], dimension: number): number =>
    items.reduce((sum, { attributes }) => sum + attributes[dimension].cost, 0);
  return [
    { name: 'Driving time', value: total(legs, 0) },
    { name: 'Distance', value: total(legs, 1) },
    {
      name: 'Collecting',
      value: total(
        stops.filter(({ collectionId }) => collectionId !== undefined),
        0,
      ),
    },
    {
      name: 'Offloading',
      value: total(
        stops.filter(({ offloadSiteId }) => offloadSiteId !== undefined),
        0,
      ),
    },
  ].filter(({ value }) => value > 0);
}

function pointOf({ longitude, latitude }: Position): Point {
  return [shortestFloat(longitude), shortestFloat(latitude)];
}

function pathOf(positions: readonly Position[]): Path {
  return pack(
    positions.map(({ longitude, latitude }) => [longitude, latitude]),
    SHAPE_DEGREES,
  );
}
