// A plan in words, for a model like examples/deliveries.json: time in minutes from midnight, then distance, then load.
import type { Plan } from 'dray-client';

type Route = Plan['routes'][number];
type Stop = Route['stops'][number];

const [TIME, DISTANCE, LOAD] = [0, 1, 2];
const STOPS_SHOWN = 3;

export function describePlan({ routes, infeasibilities, warnings, progress }: Plan): string {
  const used = routes.filter((route) => route.stops.length > 2);
  return [
    ...used.flatMap(describeRoute),
    ...infeasibilities.map(({ taskId, infeasibilityInfo }) => `Left out ${taskId}: ${infeasibilityInfo[0].message}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
    `\nTotal cost ${progress?.objective?.toFixed(2)}, with ${used.length} of ${routes.length} vehicles.`,
  ].join('\n');
}

function describeRoute({ vehicleId, stops, transitRuleAttributes: breaks }: Route): string[] {
  const [first, last] = [stops[0], stops[stops.length - 1]];
  const facts = [
    `${clock(first.attributes[TIME].startValue)}–${clock(last.attributes[TIME].endValue)}`,
    `${last.attributes[DISTANCE].endValue.toFixed(0)} km`,
    ...breaks.map(({ startValue }) => `break at ${clock(startValue)}`),
  ];
  return [`${vehicleId}  ${facts.join(', ')}`, ...tripsOf(stops.slice(1, -1)).map(describeTrip)];
}

/** The deliveries between one loading and the next. */
function tripsOf(tasks: Stop[]): Stop[][] {
  const trips: Stop[][] = [];
  tasks.forEach((stop, index) => {
    if (isLoading(stop)) return;
    if (index === 0 || isLoading(tasks[index - 1])) trips.push([]);
    trips[trips.length - 1].push(stop);
  });
  return trips;
}

function isLoading({ attributes }: Stop): boolean {
  return attributes[LOAD].endValue > attributes[LOAD].startValue;
}

function describeTrip(deliveries: Stop[]): string {
  const calls = deliveries.map(({ jobId, attributes }) => `${clock(attributes[TIME].startValue)} ${jobId}`);
  const shown = calls.length > STOPS_SHOWN ? [...calls.slice(0, STOPS_SHOWN - 1), '…', calls[calls.length - 1]] : calls;
  const load = deliveries[0].attributes[LOAD].startValue.toFixed(0);
  const drops = `${String(calls.length).padStart(2)} ${calls.length === 1 ? 'drop: ' : 'drops:'}`;
  return `  ${load.padStart(5)} kg, ${drops} ${shown.join(' → ')}`;
}

function clock(minutes: number): string {
  return new Date(Math.round(minutes) * 60_000).toISOString().slice(11, 16);
}
