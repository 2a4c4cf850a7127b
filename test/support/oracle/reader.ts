import type { Job, Model, Vehicle, Window } from '../../../src/gen/dray/routing/v1/model.js';
import { generatorValue } from './transit.js';
import type { Demand, Dimension, Prices, Trigger, Visit } from './types.js';

export function tasksOf(job: Job) {
  return [job.pickupTask, job.dropoffTask].filter((task) => task !== undefined);
}

function byId<T extends { id: string }>(items: T[], id: string | undefined): T {
  const item = items.find((each) => each.id === id);
  if (!item) throw new Error(`The model has nothing called ${id}`);
  return item;
}

/** The field's value in the last layer that states it. An empty list states nothing. */
function lastStated(layers: any[], field: string) {
  return layers.map((layer) => layer[field]).findLast((value) => value !== undefined && value.length !== 0);
}

function originOf({ locations, jobs, vehicles }: Model, dimensionId: string): number {
  const shiftTasks = vehicles.flatMap(({ shift }) => [shift!.shiftStart, shift!.shiftEnd]);
  const starts = [...locations, ...jobs.flatMap(tasksOf), ...shiftTasks]
    .flatMap((holder): any[] => holder?.attributes ?? [])
    .filter((attribute) => attribute.dimensionId === dimensionId)
    .flatMap((attribute) => attribute.windows ?? [...attribute.arrivalWindows, ...attribute.departureWindows])
    .map(({ start }) => start);
  return starts.length > 0 ? Math.min(...starts) : 0;
}

/** Answers questions about a model by looking them up in the message. */
export class ModelReader {
  readonly dimensions: Dimension[];
  readonly visits = new Map<string, Visit>();
  private readonly transits = new Map<string, number>();

  constructor(
    readonly model: Model,
    readonly now?: number,
  ) {
    const { timeConfig, distanceConfig, capacityDimensions } = model.dimensions!;
    const dimensions = (kind: Dimension['kind'], configs: any[]) =>
      configs.filter(Boolean).map((config) => ({ ...config, kind, origin: originOf(model, config.id) }));
    this.dimensions = [
      ...dimensions('time', [timeConfig]),
      ...dimensions('distance', [distanceConfig]),
      ...dimensions('capacity', capacityDimensions),
    ];
    for (const job of model.jobs) {
      for (const task of tasksOf(job)) {
        const role = task === job.pickupTask ? 'pickup' : 'dropoff';
        this.visits.set(task.taskId, { taskId: task.taskId, locationId: task.locationId, role, job, task });
      }
    }
  }

  route(vehicle: Vehicle, taskIds: readonly string[]): Visit[] {
    const { shiftStart, shiftEnd } = vehicle.shift!;
    const start: Visit = { taskId: `Shift-start:${vehicle.id}`, locationId: shiftStart!.locationId, role: 'start' };
    const visits = [start, ...taskIds.map((id) => this.visits.get(id)!)];
    const { locationId } = shiftEnd ?? visits.at(-1)!;
    return [...visits, { taskId: `Shift-end:${vehicle.id}`, locationId, role: 'end' }];
  }

  demands(vehicle: Vehicle, dimension: Dimension, visits: Visit[]): Demand[] {
    const locationCoef = lastStated(this.classLayers(vehicle, dimension), 'locationCoef') ?? 1;
    return visits.map((visit, position) => {
      const [previous, next] = [visits[position - 1], visits[position + 1]];
      const place = byId(this.model.locations, visit.locationId).attributes.filter(
        ({ dimensionId, vehicleId }) => dimensionId === dimension.id && (vehicleId ?? vehicle.id) === vehicle.id,
      );
      const onArrival = visit.task && previous.locationId !== visit.locationId ? place : [];
      const onLeaving = next && next.locationId !== visit.locationId ? place : [];
      const transit = previous ? this.transit(vehicle, dimension, previous.locationId, visit.locationId) : 0;
      return {
        transit: transit === Infinity ? 0 : transit,
        isForbidden: transit === Infinity,
        arrivalWindows: lastStated(onArrival, 'arrivalWindows') ?? [],
        locationAmount: (lastStated(onArrival, 'quantity') ?? 0) * locationCoef,
        taskWindows: this.taskWindows(vehicle, dimension, visit),
        taskAmount: this.taskAmount(vehicle, dimension, visit),
        departureWindows: lastStated(onLeaving, 'departureWindows') ?? [],
      };
    });
  }

  taskWindows(vehicle: Vehicle, dimension: Dimension, visit: Visit): Window[] {
    return lastStated(this.taskLayers(vehicle, dimension, visit), 'windows') ?? [];
  }

  taskAmount(vehicle: Vehicle, dimension: Dimension, visit: Visit): number {
    const taskCoef = lastStated(this.classLayers(vehicle, dimension), 'taskCoef') ?? 1;
    return (lastStated(this.taskLayers(vehicle, dimension, visit), 'quantity') ?? 0) * taskCoef;
  }

  /** What must be on board from the start for this visit. */
  preload(vehicle: Vehicle, dimension: Dimension, visit: Visit): number {
    const isSingle = visit.job && tasksOf(visit.job).length === 1;
    return isSingle && dimension.kind === 'capacity' ? Math.max(0, -this.taskAmount(vehicle, dimension, visit)) : 0;
  }

  capacity(holder: { capacities: Vehicle['capacities'] }, dimension: Dimension): number {
    return holder.capacities.findLast(({ dimensionId }) => dimensionId === dimension.id)?.capacity ?? Infinity;
  }

  fixedCost(vehicle: Vehicle): number {
    return byId(this.model.vehicleCostClasses, vehicle.costClassId).fixedCost;
  }

  prices(vehicle: Vehicle, dimension: Dimension): Prices {
    const { attributes } = byId(this.model.vehicleCostClasses, vehicle.costClassId);
    const layers = attributes.filter(({ dimensionId }) => dimensionId === dimension.id);
    const [transit, task, location, slack, tardy] = ['transit', 'task', 'location', 'slack', 'tardy'].map(
      (term) => lastStated(layers, `${term}CostCoef`) ?? 0,
    );
    return { transit, task, location, slack, tardy };
  }

  triggers(vehicle: Vehicle, dimension: Dimension): Trigger[] {
    const ruleIds: string[] = lastStated([this.vehicleClass(vehicle), vehicle], 'transitRuleIds') ?? [];
    return ruleIds
      .map((id) => byId(this.model.transitRules, id))
      .filter(({ dimensionId }) => dimensionId === dimension.id)
      .flatMap((rule) =>
        rule.triggers.map((trigger, position) => ({
          ...trigger,
          ruleId: `${rule.ruleIdPrefix}${position}`,
          standing: rule.useStandingState ?? true,
          inTransit: rule.useTransitState ?? false,
        })),
      )
      .sort((a, b) => a.value - b.value);
  }

  compartmentSet(vehicle: Vehicle) {
    const id = lastStated([this.vehicleClass(vehicle), vehicle], 'compartmentSetId');
    return id === undefined ? undefined : byId(this.model.compartmentSets, id);
  }

  compartment(id: string) {
    return byId(this.model.compartments, id);
  }

  private vehicleClass(vehicle: Vehicle) {
    return byId(this.model.vehicleClasses, vehicle.classId);
  }

  private classLayers(vehicle: Vehicle, dimension: Dimension) {
    return this.vehicleClass(vehicle).attributes.filter(({ dimensionId }) => dimensionId === dimension.id);
  }

  private taskLayers(vehicle: Vehicle, dimension: Dimension, { task, role }: Visit) {
    const shiftTask = role === 'start' ? vehicle.shift!.shiftStart : vehicle.shift!.shiftEnd;
    const attributes = task
      ? task.attributes.filter(({ vehicleIds }) => vehicleIds.length === 0 || vehicleIds.includes(vehicle.id))
      : (shiftTask?.attributes ?? []);
    return attributes.filter(({ dimensionId }) => dimensionId === dimension.id);
  }

  private transit(vehicle: Vehicle, dimension: Dimension, fromId: string, toId: string): number {
    if (fromId === toId) return 0;
    const key = [vehicle.classId, dimension.id, fromId, toId].join('\0');
    if (!this.transits.has(key)) {
      const [from, to] = [byId(this.model.locations, fromId), byId(this.model.locations, toId)];
      let transit = 0;
      for (const { transitGeneratorId, transitCoef = 1 } of this.classLayers(vehicle, dimension)) {
        const value = transitGeneratorId
          ? generatorValue(this.model, transitGeneratorId, dimension, from, to)
          : undefined;
        if (value !== undefined) transit = value === Infinity ? value : value * transitCoef;
      }
      this.transits.set(key, transit);
    }
    return this.transits.get(key)!;
  }
}
