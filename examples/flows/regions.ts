// Cuts a day into sectors round the depot, solves each apart, and then improves the merged plan as a whole.
import type { Job, Model, SolutionResponse } from 'dray-routing';
import { file, flow, param } from 'dray-routing/flows';

const f = flow('regions', {
  description: 'Splits by region, solves each, merges and re-optimises.',
  params: {
    regions: param({ default: 2, help: 'How many sectors to cut.' }),
    limit: param({ default: '3s', help: 'The time for each sector, and then for the whole.' }),
  },
  files: { model: file({ default: '../deliveries.json', parse: (text: string): Model => JSON.parse(text).model }) },
});

const parts = f.step('split', {}, (_, { params: { regions, limit }, files: { model } }) => {
  const places = new Map(model.locations.map(({ id, geocode }) => [id, geocode!]));
  const bearingOf = ({ pickupTask, dropoffTask }: Job): number => {
    const [depot, door] = [pickupTask!, dropoffTask!].map(({ locationId }) => places.get(locationId)!);
    return Math.atan2(door.latitude - depot.latitude, door.longitude - depot.longitude);
  };
  const jobs = model.jobs.toSorted((a, b) => bearingOf(a) - bearingOf(b));
  return Array.from({ length: regions }, (_, region) => ({
    name: `region ${region}`,
    input: {
      model: {
        ...model,
        jobs: jobs.filter((_, at) => Math.floor((at * regions) / jobs.length) === region),
        vehicles: model.vehicles.filter((_, at) => at % regions === region),
      },
    },
    options: { 'solve.duration': limit },
  }));
});
const solved = f.app('solve', { app: 'routing', from: parts.each() });
const merged = f.step('merge', { needs: [solved.join()] }, ([outputs], { params, files, logger }) => {
  logger.info(
    `Apart, the regions cost ${outputs.reduce((sum, { statistics }) => sum + statistics!.result!.value!, 0)}.`,
  );
  const routes = outputs
    .flatMap(({ solutions }) => (solutions![0] as SolutionResponse).routes)
    .map(({ vehicleId, stops }) => ({ vehicleId, taskId: stops.slice(1, -1).map(({ taskId }) => taskId) }));
  return {
    input: { model: files.model, routes, solveType: 'ReOptimise' },
    options: { 'solve.duration': params.limit },
  };
});

export default f.returns(f.app('reoptimise', { app: 'routing', from: merged }));
