import { basename } from 'node:path';
import { lastValueFrom, tap } from 'rxjs';
import { figure } from '../../dist/cli/numbers.js';
import { Model } from '../../dist/gen/dray/routing/v1/model.js';
import { mapRoads, MeasurementUnit, solve } from '../../dist/index.js';
import { preloadLocalWorker } from '../../dist/runs/local.js';
import { plainModel } from '../models/plain.js';
import { write } from '../out-file.js';
import { addresses } from '../roads/addresses.js';
import { drawPlan } from '../roads/drawing.js';
import { showSeconds, type Findings } from './findings.js';

export interface DeliveriesOptions {
  readonly time: number;
  readonly jobs: number;
  readonly plot?: string;
}

const FIRST_PLAN_SECONDS = 3;

/** The clock starts with the map and a worker loaded, as they are in a server. */
export async function measureDeliveries(file: string, { time, jobs, plot }: DeliveriesOptions): Promise<Findings> {
  const [roads] = await Promise.all([mapRoads(file), preloadLocalWorker()]);
  if (!('map' in roads)) throw new Error('A file gives a map.');
  const request = { model: onRoads(plainModel(jobs, 1), roads.map), options: { timeLimitSeconds: time } };
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  let first = Infinity;
  const plans = solve(request, { roads }).pipe(
    tap(({ progress }) => progress?.unservedJobs === 0 && (first = Math.min(first, elapsed()))),
  );
  const final = await lastValueFrom(plans);
  const row = [`${basename(file)}, ${figure(jobs)} jobs`, showSeconds(first), showSeconds(elapsed())];
  for (const warning of final.warnings) console.error(`warning: ${warning}`);
  if (plot) write(plot, drawPlan(roads.map, request.model, final));
  return {
    rows: [
      ['Model', 'First plan', 'Final plan', 'Iterations', 'Minutes driven'],
      [...row, figure(final.progress?.iterations ?? 0), figure(final.objective)],
    ],
    targets: [{ name: 'First plan', value: first, atMost: FIRST_PLAN_SECONDS, show: showSeconds }],
  };
}

/** The same orders and vans, at addresses on the map, and paying for driving time. */
function onRoads(model: Model, map: SharedArrayBuffer): Model {
  const geocodes = addresses(map, model.locations.length, 1);
  const attributes = ['time', 'distance'].map((id) => ({ dimensionId: id, transitGeneratorId: `roadnetwork_${id}` }));
  return Model.fromPartial({
    ...model,
    dimensions: { ...model.dimensions, timeConfig: { id: 'time', measurementUnit: MeasurementUnit.MINUTES } },
    locations: model.locations.map(({ id }, i) => ({ id, geocode: geocodes[i] })),
    transitGenerators: [],
    vehicleClasses: [{ id: 'van', attributes }],
    vehicleCostClasses: [{ id: 'van', fixedCost: 0, attributes: [{ dimensionId: 'time', transitCostCoef: 1 }] }],
  });
}
