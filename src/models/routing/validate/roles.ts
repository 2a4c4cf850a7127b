import { remembered } from '../../../base/memo.js';
import { NONE, type Filter } from '../../../engine/problem.js';
import { vehicleFilter } from '../compile/work.js';
import type { RoutingInput } from '../input.js';
import { Role, type Roles } from './gaps.js';

/** Works out where vehicles could go. */
export class RoleFinder {
  private filters: readonly (Filter | undefined)[] | undefined;
  /** By vehicle. */
  private readonly sequencedJobs = new Map<number, number[]>();

  constructor(private readonly input: RoutingInput) {
    const { vehicles, tasks } = input.catalogue;
    for (const { vehicleId, taskId } of input.usesSequences ? input.sequences : []) {
      const jobs = remembered(this.sequencedJobs, vehicles.indexOf(vehicleId), () => []);
      for (const id of taskId) jobs.push(tasks.find(id)?.job ?? NONE);
    }
  }

  /** As if any vehicle might do any job. */
  ofFleet(): Roles {
    return this.roles(this.input.catalogue.vehicles.items.keys(), () => true);
  }

  /** For the jobs that one of these vehicles may do, or is given in a sequence. */
  ofVehicles(vehicles: ReadonlySet<number>): Roles {
    const { catalogue } = this.input;
    const filters = (this.filters ??= catalogue.jobs.items.map((job) => vehicleFilter(catalogue, job)));
    const sequenced = new Set([...vehicles].flatMap((vehicle) => this.sequencedJobs.get(vehicle) ?? []));
    return this.roles(vehicles, (job) => allowsAny(filters[job], vehicles) || sequenced.has(job));
  }

  private roles(vehicles: Iterable<number>, includesJob: (job: number) => boolean): Roles {
    const { catalogue } = this.input;
    const roles = new Map<number, number>();
    const add = (locationId: string | undefined, role: number): void => {
      const location = locationId === undefined ? NONE : catalogue.locations.indexOf(locationId);
      if (location !== NONE) roles.set(location, (roles.get(location) ?? 0) | role);
    };
    for (const vehicle of vehicles) {
      for (const shift of catalogue.shiftsOf(vehicle)) {
        add(shift?.shiftStart?.locationId, Role.start);
        add(shift?.shiftEnd?.locationId, Role.end);
      }
    }
    for (const { task, job } of catalogue.tasks.items) if (includesJob(job)) add(task.locationId, Role.task);
    return roles;
  }
}

function allowsAny(filter: Filter | undefined, vehicles: ReadonlySet<number>): boolean {
  if (filter === undefined) return true;
  const [fewer, more] = filter.members.size < vehicles.size ? [filter.members, vehicles] : [vehicles, filter.members];
  let shared = 0;
  for (const vehicle of fewer) if (more.has(vehicle)) shared++;
  return filter.inclusive ? shared > 0 : shared < vehicles.size;
}
