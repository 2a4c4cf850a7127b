import { NONE, type Dimension } from '../../engine/problem.js';
import type { Job_Task, Model, Vehicle_Shift } from '../../gen/dray/routing/v1/model.js';

/** Finds things by id. Of two with one id the first is found; validation reports the second. */
export class IdTable<Item> {
  private readonly positions = new Map<string, number>();

  constructor(
    /** What users call one of these. */
    readonly noun: string,
    readonly items: readonly Item[],
    readonly ids: readonly string[],
  ) {
    for (let i = ids.length - 1; i >= 0; i--) if (ids[i] !== undefined) this.positions.set(ids[i], i);
  }

  get hasDuplicates(): boolean {
    return this.positions.size < this.ids.length;
  }

  /** NONE for an unknown id. */
  indexOf(id: string): number {
    return this.positions.get(id) ?? NONE;
  }

  has(id: string): boolean {
    return this.positions.has(id);
  }

  find(id: string): Item | undefined {
    const index = this.positions.get(id);
    return index === undefined ? undefined : this.items[index];
  }

  /** The distinct positions of those ids that are known. */
  indicesOf(ids: readonly string[]): Set<number> {
    const indices = new Set<number>();
    for (const id of ids) indices.add(this.indexOf(id));
    indices.delete(NONE);
    return indices;
  }
}

export interface DimensionEntry {
  readonly id: string;
  readonly kind: Dimension['kind'];
  readonly slackMax: number;
  readonly tardyMax: number;
}

export interface TaskEntry {
  readonly id: string;
  readonly task: Job_Task;
  readonly job: number;
  readonly field: 'pickupTask' | 'dropoffTask';
  /** The job's other task, or NONE. */
  readonly partner: number;
}

/** The shifts of a fleet that works on many days. */
export interface Roster {
  readonly days: number;
  /** By vehicle. Each list repeats until the days are filled. */
  readonly shifts: readonly (readonly Vehicle_Shift[])[];
  /** No vehicle can stand in for another. */
  readonly isOwned: boolean;
}

/** Numbers everything in a model, sound or not. The engine knows each thing by its position here. */
export class Catalogue {
  readonly dimensions: IdTable<DimensionEntry>;
  readonly tasks: IdTable<TaskEntry>;
  readonly locations: IdTable<Model['locations'][number]>;
  readonly jobs: IdTable<Model['jobs'][number]>;
  readonly vehicles: IdTable<Model['vehicles'][number]>;
  readonly classes: IdTable<Model['vehicleClasses'][number]>;
  readonly costClasses: IdTable<Model['vehicleCostClasses'][number]>;
  readonly rules: IdTable<Model['transitRules'][number]>;
  readonly generators: IdTable<Model['transitGenerators'][number]>;
  readonly compartments: IdTable<Model['compartments'][number]>;
  readonly compartmentSets: IdTable<Model['compartmentSets'][number]>;
  readonly hasTime: boolean;

  readonly days: number;

  constructor(
    model: Model,
    readonly roster?: Roster,
  ) {
    this.days = roster?.days ?? 1;
    this.dimensions = table('dimension', listDimensions(model));
    this.tasks = table('task', listTasks(model));
    this.locations = table('location', model.locations);
    this.jobs = table('job', model.jobs);
    this.vehicles = table('vehicle', model.vehicles);
    this.classes = table('vehicle class', model.vehicleClasses);
    this.costClasses = table('vehicle cost class', model.vehicleCostClasses);
    this.rules = table('transit rule', model.transitRules);
    this.generators = table('transit generator', model.transitGenerators);
    this.compartments = table('compartment', model.compartments);
    this.compartmentSets = table('compartment set', model.compartmentSets);
    this.hasTime = model.dimensions?.timeConfig !== undefined;
  }

  shiftsOf(vehicle: number): readonly (Vehicle_Shift | undefined)[] {
    return this.roster?.shifts[vehicle] ?? [this.vehicles.items[vehicle].shift];
  }

  /** Of one of the engine's vehicles, which are the model's, day after day. */
  vehicleId(engineVehicle: number): string {
    return this.vehicles.ids[engineVehicle % this.vehicles.ids.length];
  }

  dayOf(engineVehicle: number): number {
    return Math.floor(engineVehicle / this.vehicles.ids.length);
  }
}

function table<Item extends { readonly id: string }>(noun: string, items: readonly Item[]): IdTable<Item> {
  const ids = items.map(({ id }) => id);
  return new IdTable(noun, items, ids);
}

/** Time, distance, then the capacities. */
function listDimensions({ dimensions }: Model): DimensionEntry[] {
  const configs = [
    ['time', dimensions?.timeConfig] as const,
    ['distance', dimensions?.distanceConfig] as const,
    ...(dimensions?.capacityDimensions ?? []).map((config) => ['capacity', config] as const),
  ];
  return configs.flatMap(([kind, config]) =>
    config ? [{ id: config.id, kind, slackMax: config.slackMax ?? 0, tardyMax: config.tardyMax ?? 0 }] : [],
  );
}

/** Job by job, each pickup before its dropoff. */
function listTasks({ jobs }: Model): TaskEntry[] {
  const tasks: TaskEntry[] = [];
  jobs.forEach(({ pickupTask: pickup, dropoffTask: dropoff }, job) => {
    const first = tasks.length;
    if (pickup) {
      tasks.push({ id: pickup.taskId, task: pickup, job, field: 'pickupTask', partner: dropoff ? first + 1 : NONE });
    }
    if (dropoff) {
      tasks.push({ id: dropoff.taskId, task: dropoff, job, field: 'dropoffTask', partner: pickup ? first : NONE });
    }
  });
  return tasks;
}
