import { lastValueFrom } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { SolveRequest_SolveType as SolveType } from '../../gen/dray/stops/v1/stops.js';
import type { Infeasibility, SolutionResponse, SolveRequest } from '../../gen/dray/stops/v1/stops.js';
import type { ModelContext } from '../../models/model.js';
import { Review } from '../../models/place.js';
import { needsRoads } from '../../models/stops/compile/survey.js';
import { applySwitches } from '../../models/stops/compile/switches.js';
import { readRequest } from '../../models/stops/input/index.js';
import type { StopsModel } from '../../models/stops/model.js';
import type { CheckedUnit, StopsOutput, VehicleOutput } from '../../models/stops/report/output.js';
import { counted } from '../../models/wording.js';
import type { Tracer } from '../../roads/source.js';
import type { PlanView, Revision, Route, Visit } from '../types.js';
import { rounded, shapeOf, type Presenter, type Purpose } from './presenter.js';
import { StopsStage } from './stops-scene.js';

/** How long the legs of one plan may take to draw on the roads. Those that are left stay straight. */
const DRAWING_MS = { underWay: 150, final: 10_000 };

export class StopsPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  private readonly model: StopsModel;
  private readonly stage: StopsStage;
  private readonly stopOf: ReadonlyMap<string, number>;
  /** The format's output has no shapes. */
  private readonly tracer?: Tracer;

  constructor(
    readonly request: SolveRequest,
    { limits, roads }: ModelContext,
  ) {
    const review = new Review();
    // The server that solved it may have had roads, which make speeds needless.
    const reading = readRequest(request, limits, review, true);
    if (reading === undefined) throw new DrayError('invalid', review.findings().errors);
    const model = (this.model = applySwitches(reading.model, reading.options));
    this.stage = new StopsStage(model, reading.plan?.pins.flatMap((pins) => [...pins.keys()]) ?? []);
    this.scene = this.stage.scene;
    this.stopOf = new Map(model.stops.map(({ id }, stop) => [id, stop]));
    const positions = this.scene.sites.map(({ point }) => ({ longitude: point![0], latitude: point![1] }));
    if (needsRoads(model)) this.tracer = roads?.tracer({ profile: roads.profiles[0], positions });
  }

  async plan({ output, infeasibilities, progress, warnings }: SolutionResponse): Promise<PlanView> {
    const [{ vehicles, unplanned, objective, check }] = (JSON.parse(output!) as StopsOutput).solutions;
    const units = new Map(check?.plan_units.flatMap((unit) => unit.stops.map((id) => [id, unit])));
    const routes = vehicles
      .map((it, vehicle) => this.route(it, vehicle, infeasibilities))
      .filter(({ visits }) => visits.some(({ task }) => task !== undefined));
    const penalties = objective.objectives.find(({ name }) => name === 'unplanned_penalty');
    return {
      cost: objective.value,
      penalties: penalties?.value ?? 0,
      costs: objective.objectives
        .filter((term) => term.value !== 0 && term !== penalties)
        .map(({ name, value }) => ({ name: inWords(name), value })),
      routes: await this.onRoads(routes, progress?.isFinal === true),
      leftOut: unplanned.map(({ id }) => ({ task: this.stopOf.get(id)!, reasons: reasonsOf(units.get(id)) })),
      warnings,
    };
  }

  revised({ routes, pins }: Revision, purpose: Purpose): SolveRequest {
    const { stops, vehicles } = this.model;
    const pinned = new Set(pins);
    const tasksOf = new Map(routes.map(({ vehicle, tasks }) => [vehicle, tasks]));
    const idsOf = (tasks: readonly number[]): string[] => tasks.map((task) => stops[task].id);
    return {
      ...this.request,
      // Every vehicle is listed, since no routes at all would mean the input's initial stops.
      routes: vehicles.map(({ id }, vehicle) => {
        const tasks = tasksOf.get(vehicle) ?? [];
        return { vehicleId: id, stopIds: idsOf(tasks), pinnedStopIds: idsOf(tasks.filter((task) => pinned.has(task))) };
      }),
      solveType: purpose === 'evaluate' ? SolveType.Evaluate : SolveType.ReOptimise,
    };
  }

  private route({ id, route }: VehicleOutput, vehicle: number, infeasibilities: readonly Infeasibility[]): Route {
    const { startLevels, startTime = this.stage.midnight } = this.model.vehicles[vehicle];
    const { start: startSite, end: endSite } = this.stage.termini[vehicle];
    const breaches = infeasibilities.filter(({ vehicleId }) => vehicleId === id);
    const faultsAt = (stopId?: string): string[] =>
      breaches.filter((it) => it.stopId === stopId).map(({ message = '' }) => message);
    const timeOf = (text: string | undefined): number | undefined =>
      text === undefined ? undefined : Date.parse(text) / 1000 - this.stage.midnight;
    let [loads, departure] = [startLevels, startTime - this.stage.midnight];
    const visits = route.map((entry, at): Visit => {
      const terminus = (at === 0 ? startSite : undefined) ?? (at === route.length - 1 ? endSite : undefined);
      const task = terminus === undefined ? this.stopOf.get(entry.stop.id)! : undefined;
      if (task !== undefined) loads = loads.map((load, resource) => load - this.model.stops[task].quantities[resource]);
      const arrival = timeOf(entry.arrival_time) ?? departure + entry.travel_duration;
      const start = timeOf(entry.start_time) ?? arrival + (entry.waiting_duration ?? 0);
      departure = timeOf(entry.end_time) ?? start + (entry.duration ?? 0);
      const faults = task === undefined ? [] : faultsAt(entry.stop.id);
      const lastClose = task === undefined ? undefined : this.scene.tasks[task].windows?.at(-1)?.[1];
      return {
        task,
        site: terminus ?? task!,
        arrival,
        start,
        departure,
        late: Math.max(entry.late_arrival_duration ?? 0, start - (lastClose ?? start)) || undefined,
        distance: (entry.cumulative_travel_distance ?? 0) / 1000,
        loads: loads.map(rounded),
        faults: faults.length > 0 ? faults : undefined,
      };
    });
    return { vehicle, visits, breaks: [], faults: faultsAt(undefined) };
  }

  private async onRoads(routes: readonly Route[], isFinal: boolean): Promise<readonly Route[]> {
    const { tracer } = this;
    if (tracer === undefined || !(isFinal || tracer.isImmediate)) return routes;
    const end = performance.now() + (isFinal ? DRAWING_MS.final : DRAWING_MS.underWay);
    const sites = routes.map(({ visits }) => visits.map(({ site }) => site));
    await lastValueFrom(
      tracer.draw(sites, () => performance.now() > end),
      { defaultValue: undefined },
    );
    return routes.map((route) => ({
      ...route,
      visits: route.visits.map((visit, at) =>
        at === 0
          ? visit
          : { ...visit, shape: shapeOf(tracer.shape({ from: route.visits[at - 1].site, to: visit.site })) },
      ),
    }));
  }
}

function reasonsOf(unit: CheckedUnit | undefined): string[] {
  if (unit?.planning_makes_objective_worse) return ['serving it would cost more than its penalty'];
  if (unit?.has_plannable_best_move) return ['it would fit, and be worth serving'];
  return Object.entries(unit?.constraints ?? {}).map(
    ([name, count]) => `${inWords(name).toLowerCase()} rules out ${counted(count, 'vehicle')}`,
  );
}

function inWords(name: string): string {
  return name
    .replace(/_default$/, '')
    .replaceAll('_', ' ')
    .replace(/^./, (initial) => initial.toUpperCase());
}
