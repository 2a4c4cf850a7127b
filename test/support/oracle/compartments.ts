import type { CompartmentSet, Job, Vehicle } from '../../../src/gen/dray/routing/v1/model.js';
import { Relation } from '../wire-values.js';
import type { ModelReader } from './reader.js';
import { allows } from './relations.js';
import type { Violation, Visit } from './types.js';
import { excessOver, sum } from './walk.js';

type Assignment = ReadonlyMap<Job, string>;

export interface Stowage {
  readonly compartmentIds: (string | undefined)[];
  readonly violations: Violation[];
}

function mayUse({ compartmentRelations }: Job, compartmentId: string): boolean {
  return allows(compartmentRelations?.type, compartmentRelations?.compartmentIds, compartmentId);
}

/** The compartments of one vehicle along one route. */
class Hold {
  private readonly dimensions;

  constructor(
    private readonly reader: ModelReader,
    private readonly vehicle: Vehicle,
    private readonly set: CompartmentSet,
    private readonly visits: Visit[],
  ) {
    this.dimensions = reader.dimensions.filter(({ kind }) => kind === 'capacity');
  }

  /** In route order. */
  jobsWithGoods(): Job[] {
    const { reader, vehicle } = this;
    const carries = (visit: Visit) => this.dimensions.some((each) => reader.taskAmount(vehicle, each, visit) !== 0);
    const jobs = new Set(this.visits.flatMap(({ job }) => job ?? []));
    return [...jobs].filter((job) => this.visits.some((visit) => visit.job === job && carries(visit)));
  }

  firstFeasible(jobs: Job[], chosen: Assignment = new Map()): Assignment | undefined {
    if (chosen.size === jobs.length) return this.violations(chosen).length === 0 ? chosen : undefined;
    if (this.isBeyondRepair(chosen, jobs.slice(chosen.size))) return undefined;
    const job = jobs[chosen.size];
    for (const id of this.set.compartmentIds.filter((each) => mayUse(job, each))) {
      const whole = this.firstFeasible(jobs, new Map([...chosen, [job, id]]));
      if (whole) return whole;
    }
    return undefined;
  }

  violations(assignment: Assignment): Violation[] {
    const { reader, vehicle, set, visits } = this;
    const violations: Violation[] = [];
    for (const dimension of this.dimensions) {
      const loads = new Map<string | undefined, number>();
      const loadOf = (id: string | undefined) => loads.get(id) ?? 0;
      const add = ({ job }: Visit, amount: number) => {
        const id = job && assignment.get(job);
        loads.set(id, loadOf(id) + amount);
      };
      for (const visit of visits) add(visit, reader.preload(vehicle, dimension, visit));
      for (const [position, visit] of visits.slice(0, -1).entries()) {
        const check = (key: string, limit: number, value: number) => {
          if (excessOver(limit, value))
            violations.push({ key, taskId: visit.taskId, dimId: dimension.id, limit, value });
        };
        add(visit, reader.taskAmount(vehicle, dimension, visit));
        for (const id of set.compartmentIds) {
          check('compartment', reader.capacity(reader.compartment(id), dimension), loadOf(id));
        }
        const leaves = visits[position + 1].locationId !== visit.locationId;
        for (const { dimensionId, compartmentIds, coefficients, limit, checkStandingState } of set.groupLimits) {
          if (dimensionId !== dimension.id || !(leaves || (checkStandingState && visit.task))) continue;
          check('group-limit', limit, sum(compartmentIds.map((id, index) => coefficients[index] * loadOf(id))));
        }
      }
    }
    return violations;
  }

  /** Whether a rule is broken at a stop where none of the jobs still to be placed has anything on board. */
  private isBeyondRepair(chosen: Assignment, rest: Job[]): boolean {
    const { reader, vehicle, visits } = this;
    const theirs = visits.filter(({ job }) => job && rest.includes(job));
    const isPreloaded = (visit: Visit) => this.dimensions.some((each) => reader.preload(vehicle, each, visit) > 0);
    const settled = theirs.some(isPreloaded) ? [] : visits.slice(0, visits.indexOf(theirs[0]));
    return this.violations(chosen).some(({ taskId }) => settled.some((visit) => visit.taskId === taskId));
  }
}

/** Obeys `given`, which parallels the route's tasks, or else takes the first assignment that breaks no rule. */
export function stow(reader: ModelReader, vehicle: Vehicle, visits: Visit[], given: readonly string[]): Stowage {
  const misplaced = (isWrong: (job: Job) => boolean) =>
    visits.filter(({ job }) => job && isWrong(job)).map(({ taskId }) => ({ key: 'compartment-relation', taskId }));
  const set = reader.compartmentSet(vehicle);
  if (!set) {
    const insists = ({ compartmentRelations: relation }: Job) =>
      relation?.type === Relation.inclusive && relation.compartmentIds.length > 0;
    return { compartmentIds: [], violations: misplaced(insists) };
  }
  const hold = new Hold(reader, vehicle, set, visits);
  const goods = hold.jobsWithGoods();
  const named = given.map((id, index) => [visits[index + 1].job!, id] as const);
  const assignment =
    given.length > 0 ? new Map(named.filter(([job, id]) => id && goods.includes(job))) : hold.firstFeasible(goods);
  if (!assignment) return { compartmentIds: [], violations: [{ key: 'compartment', taskId: visits[1].taskId }] };
  const isMisplaced = (job: Job) => (assignment.has(job) ? !mayUse(job, assignment.get(job)!) : goods.includes(job));
  return {
    compartmentIds: visits.map(({ job }) => job && assignment.get(job)),
    violations: [...misplaced(isMisplaced), ...hold.violations(assignment)],
  };
}
