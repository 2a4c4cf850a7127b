// Sends a request to a Dray server, shows the cost falling, and prints the final plan.
import { readFile } from 'node:fs/promises';
import { DrayError, type SolutionResponse, type SolveRequest } from 'dray-routing';
import { RoutingClient } from 'dray-routing/client';
import { lastValueFrom, tap } from 'rxjs';
import { describePlan } from './plan.js';

const [address, file, seconds = '10'] = process.argv.slice(2);
if (!file) {
  console.error('Usage: node clients/typescript/dist/main.js HOST:PORT REQUEST.json [SECONDS]');
  process.exit(2);
}

function showProgress({ progress }: SolutionResponse): void {
  const { elapsedSeconds = 0, objective = 0, usedVehicles = 0, unservedJobs = 0 } = progress ?? {};
  const plan = `${usedVehicles} vehicles, ${unservedJobs} orders left out`;
  console.log(`${elapsedSeconds.toFixed(2).padStart(6)} s  cost ${objective.toFixed(2).padStart(9)}  ${plan}`);
}

const { model }: SolveRequest = JSON.parse(await readFile(file, 'utf8'));
const client = new RoutingClient(address);
try {
  console.log(`Planning ${model?.jobs.length} orders for ${model?.vehicles.length} vehicles in ${seconds} s`);
  const plans = client.solve({ model, options: { timeLimitSeconds: Number(seconds) } });
  const final = await lastValueFrom(plans.pipe(tap(showProgress)));
  console.log(`\n${describePlan(final)}`);
} catch (error) {
  if (!(error instanceof DrayError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
