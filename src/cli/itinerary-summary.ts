import { printable } from '../base/printable.js';
import { clockTime } from '../formats/results/clock.js';
import type { Itinerary, ItineraryRoute } from '../formats/results/itinerary.js';
import type { Progress } from '../gen/dray/routing/v1/options.js';
import { count, figure } from './numbers.js';
import { ending, joinSections, MAX_PROBLEMS_SHOWN } from './summary.js';
import { table } from './table.js';

/** A row for each vehicle used, with clock times; the orders left out; and what the routes cost, without penalties. */
export function summariseItinerary(itinerary: Itinerary, progress: Progress | undefined): string {
  const { routes, distanceUnit, measures } = itinerary;
  const titles = [
    'Vehicle',
    'Orders',
    'Start',
    'End',
    `Distance (${distanceUnit})`,
    ...measures.map(({ name }) => `Peak ${name}`),
    'Cost',
  ];
  const leftOut = [...new Map(itinerary.leftOut.map(({ order, reasons }) => [order, reasons]))];
  const shown = leftOut
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(([order, reasons]) => printable(`${order}: ${reasons.join('; ')}`));
  const rest = leftOut.length - shown.length;
  const cost = figure(
    routes.reduce((sum, route) => sum + route.cost, 0),
    2,
  );
  return joinSections([
    routes.length > 0 ? table([titles, ...routes.map((route) => routeRow(route, itinerary))], 1) : [],
    [...shown, ...(rest > 0 ? [`and ${count(rest, 'more order')}, which --out would list`] : [])],
    [
      `Cost ${cost} with ${count(routes.length, 'vehicle')} and ${count(leftOut.length, 'order')} left out. ${ending(progress)}`,
    ],
  ]);
}

function routeRow({ vehicle, stops, cost }: ItineraryRoute, { firstDay, measures }: Itinerary): string[] {
  const last = stops[stops.length - 1];
  return [
    vehicle,
    figure(new Set(stops.flatMap(({ order }) => order ?? [])).size),
    clockTime(stops[0].start ?? 0, firstDay),
    clockTime(last.departure ?? 0, firstDay),
    figure(last.distance ?? 0, 1),
    ...measures.map((_, index) =>
      figure(
        stops.reduce((peak, { loads }) => Math.max(peak, loads[index] ?? 0), 0),
        1,
      ),
    ),
    figure(cost, 2),
  ];
}
