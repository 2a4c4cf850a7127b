// Sends a request to a Dray server, shows the cost falling, and prints the final plan.
import { readFile } from 'node:fs/promises';
import { Client, DrayError, type Model, type Plan } from 'dray-client';
import { describePlan } from './describe-plan.js';

const [address, file, seconds = '10'] = process.argv.slice(2);
if (!file) {
  console.error('Usage: demo.js HOST:PORT REQUEST.json [SECONDS]');
  process.exit(2);
}

function showProgress({ progress }: Plan): void {
  const { elapsedSeconds = 0, objective = 0, usedVehicles = 0, unservedJobs = 0 } = progress ?? {};
  const plan = `${usedVehicles} vehicles, ${unservedJobs} orders left out`;
  console.log(`${elapsedSeconds.toFixed(2).padStart(6)} s  cost ${objective.toFixed(2).padStart(9)}  ${plan}`);
}

const { model }: { model: Model } = JSON.parse(await readFile(file, 'utf8'));
const client = new Client(address);
try {
  console.log(`Planning ${model.jobs.length} orders for ${model.vehicles.length} vehicles in ${seconds} s`);
  for await (const plan of client.plans(model, { timeLimitSeconds: Number(seconds) })) {
    showProgress(plan);
    if (plan.progress?.isFinal) console.log(`\n${describePlan(plan)}`);
  }
} catch (error) {
  if (!(error instanceof DrayError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
