import { routingItinerary } from '../../formats/results/from-routing.js';
import type { Itinerary } from '../../formats/results/itinerary.js';
import { SolveRequest_SolveType as SolveType } from '../../gen/dray/periodic/v1/periodic.js';
import type { SolutionResponse, SolutionResponse_Route, TaskSequence } from '../../gen/dray/periodic/v1/periodic.js';
import type { Model as DayModel } from '../../gen/dray/routing/v1/model.js';
import type {
  SolutionResponse as DayResponse,
  SolutionResponse_Infeasibility as Infeasibility,
} from '../../gen/dray/routing/v1/solution.js';
import type { ModelRequest, ModelResponse } from '../../models/model.js';
import { toDayModel } from '../../models/periodic/day-model.js';
import { Review } from '../../models/place.js';
import type { FrontierPoint, PlanView, Revision } from '../types.js';
import type { Dialect } from './calendar-dialects.js';
import { reasonsByTask, rounded, type Presenter, type Purpose } from './presenter.js';
import { routingCosts } from './routing-costs.js';
import { RoutingPresenter } from './routing.js';

/** By `measurementUnit`. */
const TIME_UNITS = ['s', 'min', 'h', 'days'];
const ON_DAY = /, on day (\d+)$/;

/** A frontier is shown without routes. The pages have each point evaluated as it is picked. */
export class CalendarPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  readonly request: ModelRequest;
  private readonly dayModel: DayModel;
  private readonly day: RoutingPresenter;

  constructor(private readonly dialect: Dialect) {
    const { periodLength: days, weekLength, timeConfig, distanceConfig } = dialect.model.dimensions;
    this.request = dialect.request;
    this.dayModel = toDayModel(new Review().request, dialect.model);
    this.day = new RoutingPresenter({ model: this.dayModel, routes: [] }, undefined);
    const { scene } = this.day;
    this.scene = {
      ...scene,
      model: dialect.name,
      sites: scene.sites.map((site) => ({ ...site, name: dialect.siteName(site.name) })),
      tasks: dialect.name === 'territory' ? scene.tasks.map((task) => ({ ...task, kind: 'stop' })) : scene.tasks,
      canPin: false,
      calendar: {
        days,
        weekLength,
        workload: timeConfig ? 'time' : distanceConfig ? 'distance' : 'tasks',
        timeUnit: scene.time === 'clock' ? TIME_UNITS[timeConfig!.measurementUnit] : undefined,
      },
    };
  }

  async plan(given: ModelResponse): Promise<PlanView> {
    const response = this.dialect.response(given);
    const { instance, objectives, frontier, omissions, warnings } = response;
    const used = instance?.routes.filter(({ stops }) => stops.length > 2) ?? [];
    const taskSequence = used.map(({ vehicleId, day, stops }) => ({
      vehicleId,
      dayIndex: day,
      taskId: stops.slice(1, -1).map((it) => it.taskId),
    }));
    const points = (instance ? [{ taskSequence, objectives }] : frontier).map((it) =>
      this.point(it.taskSequence, it.objectives),
    );

    const { tasks, jobOf } = this.day.stage;
    const planned = new Set(points[0].routes.flatMap((route) => route.tasks));
    const leftOut = [...tasks.ids.keys()].filter((task) => !planned.has(task));
    const reasons = reasonsByTask(omissions);
    const jobs = this.dialect.name === 'territory' ? [] : [...new Set(leftOut.map((task) => jobOf[task]))];
    return {
      cost: this.dialect.name === 'territory' ? points[0].cost : response.progress!.objective!,
      penalties: jobs.reduce((sum, job) => sum + this.dayModel.jobs[job].penalty, 0),
      costs: routingCosts(this.dayModel, used),
      routes: this.daysOf(response).flatMap(({ model, routes, infeasibilities }, day) =>
        this.day
          .routes(routes, reasonsByTask(infeasibilities), model)
          .map((route, at) => ({ ...route, day, workload: this.workloadOf(routes[at]) })),
      ),
      leftOut: leftOut.map((task) => ({ task, reasons: reasons.get(tasks.ids[task]) ?? [] })),
      warnings,
      frontier: points,
    };
  }

  revised({ routes }: Revision, purpose: Purpose): ModelRequest {
    const sequences = routes.map(({ vehicle, day, tasks }) => ({
      vehicleId: this.dayModel.vehicles[vehicle].id,
      dayIndex: day!,
      taskId: tasks.map((task) => this.day.stage.tasks.ids[task]),
    }));
    return this.dialect.withRoutes(sequences, purpose === 'evaluate' ? SolveType.Evaluate : SolveType.ReOptimise);
  }

  itinerary(evaluation: ModelResponse, search: ModelResponse): Itinerary {
    const response = this.dialect.response(evaluation);
    const tell = (model: DayModel, told: Pick<DayResponse, 'routes' | 'infeasibilities'>): Itinerary => {
      const named = <T extends { details?: Readonly<Record<string, string | undefined>> }>(stop: T): T =>
        this.dialect.name === 'territory' ? { ...stop, details: {}, ...('order' in stop && { kind: 'stop' }) } : stop;
      const { routes, leftOut, ...rest } = routingItinerary(model, { ...told, objective: 0, warnings: [] });
      return {
        ...rest,
        routes: routes.map((it) => ({ ...it, stops: it.stops.map(named) })),
        leftOut: leftOut.map(named),
      };
    };
    return {
      ...tell(this.dayModel, {
        routes: response.instance!.routes,
        infeasibilities: this.dialect.response(search).omissions,
      }),
      routes: this.daysOf(response).flatMap(({ model, ...told }, day) =>
        tell(model, told).routes.map((it) => ({ ...it, day: day + 1 })),
      ),
    };
  }

  private point(sequences: readonly TaskSequence[], [cost, balance]: readonly number[]): FrontierPoint {
    const { stage, vehicleOf } = this.day;
    const routes = sequences.map(({ vehicleId, dayIndex: day, taskId }) => ({
      vehicle: vehicleOf.get(vehicleId)!,
      day,
      tasks: taskId.map((id) => stage.tasks.indexOf(id)),
    }));
    return { cost, balance, routes };
  }

  /** Each as a routing model would have it, with just the routes that are used. */
  private daysOf({
    instance,
  }: SolutionResponse): { model: DayModel; routes: SolutionResponse_Route[]; infeasibilities: Infeasibility[] }[] {
    const { vehicles, dimensions } = this.dialect.model;
    return Array.from({ length: instance ? dimensions.periodLength : 0 }, (_, day) => ({
      model: { ...this.dayModel, vehicles: vehicles.map((it) => ({ ...it, shift: it.shift[day % it.shift.length] })) },
      routes: instance!.routes.filter((route) => route.day === day && route.stops.length > 2),
      infeasibilities: instance!.infeasibilities
        .map(({ taskId, infeasibilityInfo }) => ({
          taskId,
          infeasibilityInfo: infeasibilityInfo
            .filter(({ message }) => Number(ON_DAY.exec(message)?.[1] ?? day) === day)
            .map((info) => ({ ...info, message: forPeople(info.message) })),
        }))
        .filter(({ infeasibilityInfo }) => infeasibilityInfo.length > 0),
    }));
  }

  private workloadOf({ stops, transitRuleAttributes }: SolutionResponse_Route): number {
    const { timeConfig, distanceConfig } = this.dayModel.dimensions;
    const id = (timeConfig ?? distanceConfig)?.id;
    if (id === undefined) return stops.length - 2;
    const values = stops.map(({ attributes }) => attributes.find(({ dimId }) => dimId === id)!);
    const idle = [
      ...values.map(({ slackValue }) => slackValue),
      ...transitRuleAttributes.map(({ dimId, startValue, endValue }) => (dimId === id ? endValue - startValue : 0)),
    ];
    const workload = idle.reduce((left, value) => left - value, values.at(-1)!.endValue - values[0].startValue);
    return timeConfig ? this.day.stage.time(workload) : rounded(workload);
  }
}

/** People count days from 1, and see which day a route is on. */
function forPeople(message: string): string {
  return message
    .replace(ON_DAY, '')
    .replace(/(?<=^pattern: its days, )\d+(, \d+)*/, (days) => days.replace(/\d+/g, (day) => `${Number(day) + 1}`));
}
