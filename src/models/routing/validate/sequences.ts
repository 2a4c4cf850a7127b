import type { TaskSequence } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import { figure, quote } from '../../wording.js';
import type { Catalogue } from '../catalogue.js';
import type { RoutingInput } from '../input.js';
import type { AttributeChecker } from './attributes.js';
import { checkReference } from './references.js';

export function sequencePlace(root: Place, { request, sequences }: RoutingInput, index: number | undefined): Place {
  const id = index === undefined ? undefined : sequences[index].vehicleId;
  return request.routes.length > 0 ? root.at('routes', index, id) : root.at('model').at('taskSequence', index, id);
}

export function checkSequences(root: Place, input: RoutingInput, checker: AttributeChecker): void {
  const { catalogue, sequences, request } = input;
  if (sequences.length > 0 && !input.usesSequences) {
    const message = 'is ignored, with any locked or pinned tasks: Optimise uses no sequences, whereas ReOptimise does';
    sequencePlace(root, input, undefined).warn(message);
  }
  const vehiclesSeen = new Set<unknown>();
  const tasksSeen = new Set<string>();
  sequences.forEach((sequence, index) => {
    const place = sequencePlace(root, input, index);
    const { vehicleId, taskId, lockedCount = 0, startedAt } = sequence;
    const vehicle = checkReference(place.at('vehicleId'), catalogue.vehicles, vehicleId);
    if (vehicle && vehiclesSeen.has(vehicle)) place.at('vehicleId').error('must not be sequenced twice', vehicleId);
    vehiclesSeen.add(vehicle);

    taskId.forEach((id, position) => checkTask(place.at('taskId', position), id, tasksSeen, catalogue));
    checkGivenCompartments(place, sequence, catalogue);
    checkPins(place, sequence);
    if (!(Number.isInteger(lockedCount) && lockedCount >= 0 && lockedCount <= taskId.length)) {
      place.at('lockedCount').error(`must be from 0 to the number of tasks, ${taskId.length}`, lockedCount);
    }
    place.nonNegative('startedAt', startedAt);
    checker.checkTime(place, 'startedAt', startedAt);
    if (startedAt !== undefined && request.now !== undefined && startedAt > request.now) {
      place.at('startedAt').warn(`is later than now, ${figure(request.now)}, yet fixes the start`, startedAt);
    }
  });
}

function checkTask(place: Place, id: string, seen: Set<string>, { tasks }: Catalogue): void {
  if (tasks.has(id)) {
    if (seen.has(id)) place.error('must not be sequenced twice', id);
    seen.add(id);
  } else if (/^Shift-(start|end):/.test(id)) {
    place.error('must name a task of the model: a sequence leaves out the start and end of the shift', id);
  } else {
    checkReference(place, tasks, id);
  }
}

function checkGivenCompartments(holder: Place, sequence: TaskSequence, catalogue: Catalogue): void {
  const { vehicleId, taskId, compartmentId } = sequence;
  if (compartmentId.length === 0) return;
  if (compartmentId.length !== taskId.length) {
    const message = `must be empty or have the same length as taskId, ${taskId.length}`;
    holder.at('compartmentId').error(message, compartmentId.length);
  }
  const own = compartmentsOf(vehicleId, catalogue);
  const ofJob = new Map<number, string>();
  compartmentId.forEach((id, position) => {
    const place = holder.at('compartmentId', position);
    if (!id || !checkReference(place, catalogue.compartments, id)) return;
    if (own?.has(id) === false) place.error('must name a compartment that the vehicle has', id);
    const job = catalogue.tasks.find(taskId[position])?.job;
    if (job === undefined) return;
    const earlier = ofJob.get(job) ?? id;
    ofJob.set(job, earlier);
    if (earlier === id) return;
    const name = quote(catalogue.jobs.ids[job] ?? '');
    place.error(`gives job ${name} two compartments: it must stay in ${quote(earlier)}`, id);
  });
}

/** Undefined where another fault hides the answer. */
function compartmentsOf(vehicleId: string, catalogue: Catalogue): ReadonlySet<string> | undefined {
  const vehicle = catalogue.vehicles.find(vehicleId);
  const vehicleClass = vehicle && catalogue.classes.find(vehicle.classId);
  if (vehicleClass === undefined) return undefined;
  const setId = vehicle?.compartmentSetId || vehicleClass.compartmentSetId;
  const members = setId ? catalogue.compartmentSets.find(setId)?.compartmentIds : [];
  return members && new Set(members);
}

function checkPins(holder: Place, { taskId, pinnedTaskIds }: TaskSequence): void {
  if (pinnedTaskIds.length === 0) return;
  const positions = new Map(taskId.map((id, position) => [id, position]));
  let previous = -1;
  pinnedTaskIds.forEach((id, index) => {
    const place = holder.at('pinnedTaskIds', index);
    const position = positions.get(id);
    if (position === undefined) place.error("must be one of this sequence's taskId", id);
    else if (position <= previous) place.error('must be listed once, and in the same order as in taskId', id);
    else previous = position;
  });
}
