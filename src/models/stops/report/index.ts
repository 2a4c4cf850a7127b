import { createRequire } from 'node:module';
import type { PlanSchedule } from '../../../engine/plan.js';
import type { Problem } from '../../../engine/problem.js';
import type { SolutionResponse } from '../../../gen/dray/stops/v1/stops.js';
import type { Scribe } from '../../reporter.js';
import type { Source } from '../compile/source.js';
import { restoreNumbers } from '../input/index.js';
import type { Stop } from '../model.js';
import { Account } from './account.js';
import { check } from './check.js';
import { reportInfeasibilities } from './infeasibilities.js';
import { itinerariesOf } from './itinerary.js';
import type { StopsOutput, StopsSolution } from './output.js';
import { Statistician } from './statistics.js';
import { termsOf } from './terms.js';
import { referenceTo, reportVehicle } from './vehicles.js';

const { version }: { version: string } = createRequire(import.meta.url)('../../../../package.json');

/** `checkLimit` gives the moment, on the engine's clock, at which the final plan's check must be given up. */
export function stopsScribe(source: Source, problem: Problem, checkLimit: () => number): Scribe<SolutionResponse> {
  const { model, options } = source;
  const terms = termsOf(source);
  const name = terms.map((term) => `${term.factor} * ${term.name}`).join(' + ');
  const kinds = [...new Set(model.stops.flatMap(({ mixingItems }) => mixingItems.map(({ kind }) => kind)))].sort();
  const statistician = new Statistician(!options.format.disable.progression);
  return {
    shapeField: '',
    shapes: () => undefined,
    plan({ schedule, progress, warnings, explanations }) {
      const itineraries = itinerariesOf(source, schedule.routes);
      const unplanned = unplannedIn(source, schedule).sort((a, b) => (a.id < b.id ? -1 : 1));
      const account = new Account(terms, itineraries, unplanned);
      const infeasibilities = reportInfeasibilities(source, schedule.routes);
      // The engine's sum never rises along a stream, even in its last bit. But it misprices half a unit, or two alternates.
      const value = infeasibilities.length === 0 ? Math.max(0, schedule.cost) : account.objective.value;
      const objectives = account.objective.terms.map((term) => ({ ...term, base: term.base || undefined }));
      const solution: StopsSolution = {
        unplanned: unplanned.map(referenceTo),
        vehicles: model.vehicles.map((vehicle, index) => reportVehicle(vehicle, itineraries[index], kinds)),
        objective: { name, objectives, value },
        check: explanations && check(source, problem, { schedule, itineraries, account }, checkLimit),
      };
      const statistics = statistician.report(solution, itineraries, progress);
      const output: StopsOutput = { version: { sdk: version }, options, solutions: [solution], statistics };
      return {
        output: restoreNumbers(JSON.stringify(output)),
        objective: value,
        infeasibilities,
        progress: { ...progress, objective: value, unservedJobs: unplanned.length },
        warnings,
      };
    },
    heartbeat(schedule, progress) {
      const objective = Math.max(0, schedule.cost);
      const unservedJobs = unplannedIn(source, schedule).length;
      return { objective, infeasibilities: [], progress: { ...progress, objective, unservedJobs }, warnings: [] };
    },
  };
}

function unplannedIn({ model, roster }: Source, { routes }: PlanSchedule): Stop[] {
  const isPlanned = new Uint8Array(model.stops.length);
  for (const { tasks } of routes) for (const task of tasks) isPlanned[roster.stopOf[task]] = 1;
  return model.stops.filter(({ isAlternate }, stop) => !isAlternate && isPlanned[stop] === 0);
}
