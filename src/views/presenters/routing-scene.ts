import type { Annotations } from '../../formats/results/from-routing.js';
import { InternalDimension_eMeasurementUnit as Unit } from '../../gen/dray/routing/v1/model.js';
import type { Job_Task, Location, Model, TaskSequence } from '../../gen/dray/routing/v1/model.js';
import { IdTable } from '../../models/routing/catalogue.js';
import { UNITS_PER_HOUR } from '../../models/routing/units.js';
import { isOnGlobe } from '../../roads/geometry.js';
import { shortestFloat } from '../../schema/to-json.js';
import type { Point } from '../path.js';
import type { Scene, Task } from '../types.js';
import { rounded, type Presenter } from './presenter.js';

/** A place with so many pickups is a depot, even if no vehicle starts there. */
const DEPOT_PICKUPS = 4;

/** A routing model as a scene, and the means to find its parts there. */
export class RoutingStage {
  readonly scene: Presenter['scene'];
  readonly locations: IdTable<Location>;
  readonly tasks: IdTable<Job_Task>;
  /** By task. */
  readonly jobOf: readonly number[];
  /** What one unit of the model's time is in the scene. */
  private readonly timeScale: number;

  constructor(
    private readonly model: Model,
    sequences: readonly TaskSequence[],
    private readonly annotations: Annotations | undefined,
  ) {
    const { jobs, locations, vehicles, dimensions } = model;
    const { timeConfig, distanceConfig, capacityDimensions } = dimensions;
    const tasksOfJobs = jobs.map(({ pickupTask, dropoffTask }) => [pickupTask ?? [], dropoffTask ?? []].flat());
    const tasks = tasksOfJobs.flat();
    this.jobOf = tasksOfJobs.flatMap((own, job) => own.map(() => job));
    this.tasks = new IdTable(
      'task',
      tasks,
      tasks.map(({ taskId }) => taskId),
    );
    this.locations = new IdTable(
      'location',
      locations,
      locations.map(({ id }) => id),
    );

    const ground = groundOf(locations);
    // A planar model's units are only nominal.
    const isNominal = model.transitGenerators.some(({ planar }) => planar);
    this.timeScale = isNominal ? 1 : 3600 / (UNITS_PER_HOUR.get(timeConfig?.measurementUnit) ?? 3600);
    const locked = new Set(sequences.flatMap(({ taskId, lockedCount = 0 }) => taskId.slice(0, lockedCount)));
    const depots = depotsOf(model);
    const distanceUnit = distanceConfig?.measurementUnit === Unit.MILES ? 'mi' : 'km';
    this.scene = {
      model: 'routing',
      ground,
      time: timeConfig ? (isNominal ? 'number' : 'clock') : 'none',
      firstDay: annotations?.firstDay,
      distanceUnit: distanceConfig && (isNominal ? '' : distanceUnit),
      measures: capacityDimensions.map(({ id, units }) => ({ name: id, unit: units || undefined })),
      // The ids of a sheet's locations are made up.
      sites: locations.map((it) => ({ name: annotations ? '' : it.id, point: pointOf(it, ground) })),
      vehicles: vehicles.map(({ id, capacities }) => ({
        name: id,
        capacities: capacityDimensions.map((dimension) => {
          const own = capacities.find(({ dimensionId }) => dimensionId === dimension.id);
          return own ? shortestFloat(own.capacity) : null;
        }),
      })),
      tasks: tasks.map((task, index) => ({
        ...this.describe(index, depots),
        hold: locked.has(task.taskId) ? 'done' : undefined,
      })),
      canPin: true,
      pins: [...this.tasks.indicesOf(sequences.flatMap(({ pinnedTaskIds }) => pinnedTaskIds))],
    };
  }

  time(value: number): number {
    return rounded(value * this.timeScale);
  }

  private describe(index: number, depots: ReadonlySet<string>): Task {
    const task = this.tasks.items[index];
    const unit = this.jobOf[index];
    const { id, pickupTask, dropoffTask } = this.model.jobs[unit];
    const isPickup = task === pickupTask;
    const pickupKind = dropoffTask && depots.has(task.locationId) ? 'loading' : 'pickup';
    const site = this.locations.indexOf(task.locationId);
    const own = task.taskId === id ? {} : { Task: task.taskId };
    return {
      name: id,
      kind: isPickup ? pickupKind : 'delivery',
      site,
      unit,
      needs: !isPickup && pickupTask ? [index - 1] : undefined,
      windows: this.windowsOf(task, this.locations.items[site]),
      details: this.annotations ? this.annotations.describe(task.taskId)?.details : own,
    };
  }

  /** Those that hold for any vehicle: the task's own, or else its location's. */
  private windowsOf(task: Job_Task, location: Location): Task['windows'] {
    const timeId = this.model.dimensions.timeConfig?.id;
    const own = task.attributes.find((it) => it.dimensionId === timeId && it.vehicleIds.length === 0)?.windows;
    const local = location.attributes.find((it) => it.dimensionId === timeId && !it.vehicleId)?.arrivalWindows;
    return (own?.length ? own : local)?.map(({ start, end }) => [this.time(start), this.time(end)]);
  }
}

function groundOf(locations: readonly Location[]): Scene['ground'] {
  const placed = locations.filter(({ geocode }) => isOnGlobe(geocode) && (geocode.longitude || geocode.latitude));
  const plotted = locations.filter(({ point }) => point);
  if (placed.length === 0 && plotted.length === 0) return 'none';
  return placed.length >= plotted.length ? 'globe' : 'plane';
}

function pointOf({ geocode, point }: Location, ground: Scene['ground']): Point | undefined {
  if (ground === 'plane') return point && [point.x ?? 0, point.y ?? 0];
  if (ground === 'none' || !isOnGlobe(geocode)) return undefined;
  return [shortestFloat(geocode.longitude), shortestFloat(geocode.latitude)];
}

function depotsOf({ jobs, vehicles }: Model): Set<string> {
  const depots = new Set(vehicles.map(({ shift }) => shift.shiftStart.locationId));
  const pickups = new Map<string, number>();
  for (const { locationId } of jobs.flatMap(({ pickupTask }) => pickupTask ?? [])) {
    pickups.set(locationId, (pickups.get(locationId) ?? 0) + 1);
    if (pickups.get(locationId) === DEPOT_PICKUPS) depots.add(locationId);
  }
  return depots;
}
