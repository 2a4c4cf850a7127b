import { NONE, type Call, type Demand, type Filter, type Job } from '../../../engine/problem.js';
import type { Location, Task } from '../../../engine/problem.js';
import * as wire from '../../../gen/dray/routing/v1/model.js';
import type { Catalogue, IdTable } from '../catalogue.js';
import type { AttributeCompiler } from './attributes.js';
import { Overrides } from './overrides.js';
import { Partition } from './partition.js';

/** Locations, tasks and jobs, and the differences that they make between vehicles. */
export interface Work {
  readonly locations: readonly Location[];
  readonly tasks: readonly Task[];
  /** Their relations are to vehicles, since types are not yet known. */
  readonly jobs: readonly (Omit<Job, 'vehicleTypes'> & { readonly vehicles: Filter | undefined })[];
  readonly taskOverrides: Overrides<wire.Job_Task_Attribute, readonly Demand[]>;
  readonly locationOverrides: Overrides<wire.Location_Attribute, readonly Call[]>;
  /** Vehicles share a group if the work treats them alike. */
  readonly fleet: Partition;
}

export function compileWork(catalogue: Catalogue, attributes: AttributeCompiler): Work {
  const { vehicles } = catalogue;
  const fleet = new Partition(vehicles.ids.length);
  const taskOverrides: Work['taskOverrides'] = new Overrides(
    fleet,
    (list) => attributes.demands(list),
    ({ vehicleIds }) => (vehicleIds.length > 0 ? vehicles.indicesOf(vehicleIds) : undefined),
  );
  const locationOverrides: Work['locationOverrides'] = new Overrides(
    fleet,
    (list) => attributes.calls(list),
    ({ vehicleId }) => (vehicleId ? [vehicles.indexOf(vehicleId)] : undefined),
  );

  const locations = catalogue.locations.items.map((location, index) => ({
    calls: locationOverrides.compile(index, location.attributes),
  }));
  const tasks = catalogue.tasks.items.map(({ task, job, field }, index): Task => ({
    job,
    location: catalogue.locations.indexOf(task.locationId),
    isPickup: field === 'pickupTask',
    demands: taskOverrides.compile(index, task.attributes),
    firstInTrip: task.tripConstraints.includes(wire.Job_Task_TripConstraint.FIRST),
    lastInTrip: task.tripConstraints.includes(wire.Job_Task_TripConstraint.LAST),
    predecessors: neighbourFilter(catalogue, task.predecessors),
    successors: neighbourFilter(catalogue, task.successors),
  }));

  const jobs: Work['jobs'][number][] = [];
  catalogue.tasks.items.forEach(({ job, partner }, task) => {
    if (job < jobs.length) return;
    const source = catalogue.jobs.items[job];
    const allowed = vehicleFilter(catalogue, source);
    if (allowed) fleet.separate(allowed.members);
    jobs.push({
      tasks: partner === NONE ? [task] : [task, partner],
      penalty: source.penalty,
      vehicles: allowed,
      compartments: compartmentFilter(catalogue, source),
    });
  });
  return { locations, tasks, jobs, taskOverrides, locationOverrides, fleet };
}

/** Undefined where every vehicle is allowed, so that the search need not look. */
export function vehicleFilter({ vehicles }: Catalogue, { vehicleRelations: relation }: wire.Job): Filter | undefined {
  if (relation === undefined) return undefined;
  const filter = toFilter(vehicles, relation.type === wire.Job_VehicleRelation_Type.INCLUSIVE, relation.vehicleIds);
  return filter?.inclusive && filter.members.size === vehicles.ids.length ? undefined : filter;
}

function compartmentFilter(catalogue: Catalogue, { compartmentRelations: relation }: wire.Job): Filter | undefined {
  const inclusive = relation?.type === wire.Job_CompartmentRelation_Type.INCLUSIVE;
  return relation && toFilter(catalogue.compartments, inclusive, relation.compartmentIds);
}

function neighbourFilter({ tasks }: Catalogue, relation: wire.Job_Task_TaskRelation | undefined): Filter | undefined {
  return relation && toFilter(tasks, relation.type === wire.Job_Task_TaskRelation_Type.INCLUSIVE, relation.taskIds);
}

/** An empty list restricts nothing, whereas an inclusive list of unknown ids allows nothing. */
function toFilter(table: IdTable<unknown>, inclusive: boolean, ids: readonly string[]): Filter | undefined {
  const members = table.indicesOf(ids);
  return ids.length === 0 || (!inclusive && members.size === 0) ? undefined : { inclusive, members };
}
