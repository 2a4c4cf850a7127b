import { routeCost } from '../../formats/results/route-cost.js';
import type { SheetRequest } from '../../formats/sheets/index.js';
import type { Model, TaskSequence } from '../../gen/dray/routing/v1/model.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse, SolutionResponse_Route } from '../../gen/dray/routing/v1/solution.js';
import type { PlanView, Revision, Route, Visit } from '../types.js';
import { lateness, reasonsByTask, rounded, shapeOf, type Presenter, type Purpose, type Reasons } from './presenter.js';
import { routingCosts } from './routing-costs.js';
import { RoutingStage } from './routing-scene.js';

export class RoutingPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  private readonly model: Model;
  readonly stage: RoutingStage;
  readonly vehicleOf: ReadonlyMap<string, number>;
  /** Those that the request goes by. */
  private readonly sequences: readonly TaskSequence[];

  constructor(
    readonly request: SolveRequest & { readonly model: Model },
    private readonly sheets: SheetRequest | undefined,
  ) {
    const { model, routes, solveType = SolveType.Optimise } = request;
    this.model = model;
    this.sequences = solveType === SolveType.Optimise ? [] : routes.length > 0 ? routes : model.taskSequence;
    this.stage = new RoutingStage(model, this.sequences, sheets?.annotations);
    this.scene = this.stage.scene;
    this.vehicleOf = new Map(model.vehicles.map(({ id }, index) => [id, index]));
  }

  async plan(given: SolutionResponse): Promise<PlanView> {
    const { routes, infeasibilities, progress, objective, warnings } =
      this.sheets?.retelling.response(given, { namesRows: false }) ?? given;
    const { tasks, jobOf } = this.stage;
    const reasons = reasonsByTask(infeasibilities);
    const used = this.routes(routes, reasons, this.model);
    const planned = new Set(used.flatMap(({ visits }) => visits.map(({ task }) => task)));
    const leftOut = [...tasks.ids.keys()].filter((task) => !planned.has(task));
    const jobsLeftOut = [...new Set(leftOut.map((task) => jobOf[task]))];
    const penalties = jobsLeftOut.reduce((sum, job) => sum + this.model.jobs[job].penalty, 0);
    return {
      cost: progress?.objective ?? objective,
      costs: routingCosts(this.model, routes),
      penalties,
      routes: used,
      leftOut: leftOut.map((task) => ({ task, reasons: reasons.get(tasks.ids[task]) ?? [] })),
      warnings,
    };
  }

  revised({ routes, pins }: Revision, purpose: Purpose): SolveRequest {
    const { ids } = this.stage.tasks;
    const pinned = new Set(pins);
    const tasksOf = new Map(routes.map(({ vehicle, tasks }) => [vehicle, tasks]));
    const earlier = new Map(this.sequences.map((sequence) => [sequence.vehicleId, sequence]));
    const sequences = this.model.vehicles.flatMap(({ id: vehicleId }, vehicle): TaskSequence[] => {
      const tasks = tasksOf.get(vehicle) ?? [];
      const { lockedCount = 0, startedAt, compartmentId = [] } = earlier.get(vehicleId) ?? {};
      if (tasks.length === 0 && startedAt === undefined) return [];
      const loaded = compartmentId.slice(0, lockedCount);
      const taskId = tasks.map((task) => ids[task]);
      return [
        {
          vehicleId,
          taskId,
          compartmentId: loaded.some(Boolean) ? tasks.map((_, at) => loaded[at] ?? '') : [],
          pinnedTaskIds: taskId.filter((_, at) => pinned.has(tasks[at])),
          lockedCount,
          startedAt,
        },
      ];
    });
    const solveType = purpose === 'evaluate' ? SolveType.Evaluate : SolveType.ReOptimise;
    return { ...this.request, model: { ...this.model, taskSequence: [] }, routes: sequences, solveType };
  }

  /** Those that are used. The model may have other shifts than the request's. */
  routes(routes: readonly SolutionResponse_Route[], reasons: Reasons, model: Model): Route[] {
    return routes.filter(({ stops }) => stops.length > 2).map((route) => this.route(route, reasons, model));
  }

  private route(route: SolutionResponse_Route, reasons: Reasons, model: Model): Route {
    const { stage } = this;
    const vehicle = this.vehicleOf.get(route.vehicleId)!;
    const visits = route.stops.map((_, at) => this.visit(route, at, reasons));
    // The end of an open route is no place of its own.
    const openEnd = model.vehicles[vehicle].shift.shiftEnd ? undefined : visits.pop();
    return {
      vehicle,
      cost: routeCost(route),
      visits,
      breaks: route.transitRuleAttributes
        .filter(({ dimId }) => dimId === model.dimensions.timeConfig?.id)
        .map((it) => ({ name: it.ruleId, start: stage.time(it.startValue), end: stage.time(it.endValue) })),
      faults: openEnd?.faults ?? [],
    };
  }

  private visit({ stops, interStops }: SolutionResponse_Route, at: number, reasons: Reasons): Visit {
    const { stage } = this;
    const { taskId, locationId, compartmentId, attributes } = stops[at];
    const { timeConfig, distanceConfig, capacityDimensions } = this.model.dimensions;
    const leg = interStops[at - 1] as (typeof interStops)[number] | undefined;
    const time = on(attributes, timeConfig?.id);
    const odometer = on(attributes, distanceConfig?.id);
    return {
      task: at === 0 || at === stops.length - 1 ? undefined : stage.tasks.indexOf(taskId),
      site: stage.locations.indexOf(locationId),
      ...(time && {
        arrival: stage.time(on(leg?.attributes, timeConfig?.id)?.endValue ?? time.startValue),
        start: stage.time(time.startValue),
        departure: stage.time(time.endValue),
        late:
          stage.time(
            lateness(time.tardyValue, time.startValue - on(stops[0].attributes, timeConfig?.id)!.startValue),
          ) || undefined,
      }),
      distance: odometer && rounded(odometer.endValue - on(stops[0].attributes, distanceConfig?.id)!.startValue),
      loads: capacityDimensions.map(({ id }) => rounded(on(attributes, id)!.endValue)),
      compartment: compartmentId,
      shape: this.scene.ground === 'globe' ? shapeOf(leg?.routeSegments) : undefined,
      faults: reasons.get(taskId),
    };
  }
}

function on<T extends { dimId: string }>(attributes: readonly T[] | undefined, id: string | undefined): T | undefined {
  return attributes?.find(({ dimId }) => dimId === id);
}
