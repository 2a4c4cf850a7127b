import { isStranded } from '../../../engine/index.js';
import type { Place } from '../../place.js';
import { counted, listed, quote } from '../../wording.js';
import type { Compiled } from '../compile/index.js';
import type { RoutingInput } from '../input.js';
import { sequencePlace } from './sequences.js';

const MOST_JOBS_NAMED = 10;

export function warnOfStrandedVehicles(root: Place, { problem, catalogue }: Compiled): void {
  const stranded = problem.vehicleTypes.map((_, type) => isStranded(problem, type));
  problem.vehicles.forEach((type, vehicle) => {
    if (!stranded[type]) return;
    const place = root.at('model').at('vehicles', vehicle, catalogue.vehicles.ids[vehicle]).at('shift');
    place.warn('is too short to drive even from its start to its end in time, so a search leaves the vehicle unused');
  });
}

export function warnOfDroppedJobs(root: Place, input: RoutingInput, dropped: readonly number[]): void {
  if (dropped.length === 0) return;
  const { tasks, jobs } = input.catalogue;
  const isDropped = new Set(dropped);
  input.sequences.forEach(({ taskId }, index) => {
    const own = new Set(taskId.map((id) => tasks.items[tasks.indexOf(id)].job).filter((job) => isDropped.has(job)));
    if (own.size === 0) return;
    const names = [...own].slice(0, MOST_JOBS_NAMED).map((job) => quote(jobs.ids[job]));
    const lost = `${counted(own.size, 'job')} off it to be planned afresh: ${listed(names, own.size)}`;
    sequencePlace(root, input, index).warn(`is infeasible, so ReOptimise takes ${lost}`);
  });
}
