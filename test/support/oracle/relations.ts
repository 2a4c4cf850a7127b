import type { Vehicle } from '../../../src/gen/dray/routing/v1/model.js';
import { Relation, Trip } from '../wire-values.js';
import { tasksOf } from './reader.js';
import type { Violation, Visit } from './types.js';

export function allows(type: number | undefined, ids: string[] | undefined, id: string): boolean {
  return !ids || ids.length === 0 || ids.includes(id) === (type === Relation.inclusive);
}

/** The rules that depend only on which tasks a route has, and in what order. */
export function orderViolations(vehicle: Vehicle, visits: Visit[]): Violation[] {
  const violations: Violation[] = [];
  for (const [position, { taskId, job, task, role }] of visits.entries()) {
    if (!job || !task) continue;
    const report = (key: string, other?: string) => violations.push({ key, taskId, other });
    const [previous, next] = [visits[position - 1], visits[position + 1]];

    const partner = tasksOf(job).find((other) => other !== task)?.taskId;
    const partnerPosition = visits.findIndex((visit) => visit.taskId === partner);
    if (partner !== undefined && partnerPosition < 0) report('pairing', partner);
    else if (partner !== undefined && partnerPosition < position === (role === 'pickup')) report('precedence', partner);

    if (!allows(job.vehicleRelations?.type, job.vehicleRelations?.vehicleIds, vehicle.id)) report('vehicle');
    if (task.tripConstraints.includes(Trip.first) && previous.role === role) report('trip', previous.taskId);
    if (task.tripConstraints.includes(Trip.last) && next.role === role) report('trip', next.taskId);
    if (previous.task && !allows(task.predecessors?.type, task.predecessors?.taskIds, previous.taskId)) {
      report('predecessor', previous.taskId);
    }
    if (next.task && !allows(task.successors?.type, task.successors?.taskIds, next.taskId)) {
      report('successor', next.taskId);
    }
  }
  return violations;
}
