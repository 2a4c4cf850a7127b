// Plans a small day, tries a change to it, and improves that again.
import { Client, DrayError, ModelBuilder, routesOf, type Plan } from 'dray-client';

const model = new ModelBuilder({ latitude: 53.8, longitude: -1.55 })
  .addVehicles('van', { count: 2, capacity: 500, shift: ['08:00', '16:00'], fixedCost: 40, costPerKm: 0.5 })
  .addOrder('baker', { latitude: 53.84, longitude: -1.55, load: 200, serviceMinutes: 10, window: ['09:00', '09:30'] })
  .addOrder('grocer', { latitude: 53.82, longitude: -1.55, load: 250, serviceMinutes: 10, window: ['10:00', '12:00'] })
  .addOrder('school', { latitude: 53.77, longitude: -1.55, load: 300, serviceMinutes: 5 })
  .build();

function show(title: string, plan: Plan): void {
  const routes = routesOf(plan).map(({ taskId }) => taskId.join(' > '));
  console.log(`${title}: ${plan.objective.toFixed(2)} for ${routes.sort().join(', ')}`);
  for (const { taskId, infeasibilityInfo } of plan.infeasibilities)
    console.log(`  ${taskId}: ${infeasibilityInfo[0].message}`);
}

const client = new Client(process.env.DRAY_SERVER, { apiKey: process.env.DRAY_API_KEY });
try {
  for await (const plan of client.plans(model, { timeLimitSeconds: 60 })) {
    // A real program would stop once the plan is good enough, or its user says so.
    if (plan.progress!.isFinal) show('Planned', plan);
    else await client.stop(plan.progress!.runId!);
  }

  show('Evaluated', await client.evaluate(model, [{ vehicleId: 'van-1', taskId: ['baker', 'grocer', 'school'] }]));

  const pinned = [
    { vehicleId: 'van-1', taskId: ['baker'], pinnedTaskIds: ['baker'] },
    { vehicleId: 'van-2', taskId: ['school'], pinnedTaskIds: ['school'] },
  ];
  show('Re-optimised', await client.reoptimise(model, pinned, { timeLimitSeconds: 1 }));

  model.jobs[2].penalty = -1;
  await client.solve(model);
} catch (error) {
  if (!(error instanceof DrayError) || error.code !== 'invalid') throw error;
  for (const { path, message } of error.faults) console.log(`Refused: ${path} ${message}`);
} finally {
  client.close();
}
