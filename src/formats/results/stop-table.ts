import { clockTime } from './clock.js';
import type { Itinerary, ItineraryStop, LeftOutStop } from './itinerary.js';

/** A stop of a route, or one that is left out. */
export interface StopRow extends LeftOutStop, Partial<Omit<ItineraryStop, keyof LeftOutStop>> {
  readonly day?: number | undefined;
  readonly vehicle?: string;
  /** From 0, the start of the route. */
  readonly sequence?: number;
}

export interface StopColumn {
  readonly title: string;
  readonly value: (row: StopRow) => string | number | undefined;
}

export function stopRows({ routes, leftOut }: Itinerary): StopRow[] {
  const planned = routes.flatMap(({ day, vehicle, stops }) =>
    stops.map((stop, sequence) => ({ ...stop, day, vehicle, sequence })),
  );
  return [...planned, ...leftOut];
}

/** What is told of each stop, in CSV and GeoJSON alike. */
export function stopColumns({ firstDay, distanceUnit, measures }: Itinerary, rows: readonly StopRow[]): StopColumn[] {
  const details = new Set(
    rows.flatMap((row) => Object.keys(row.details ?? {}).filter((title) => row.details?.[title])),
  );
  const time = (title: string, field: 'arrival' | 'start' | 'departure'): StopColumn => ({
    title,
    value: ({ [field]: seconds }) => (seconds === undefined ? undefined : clockTime(seconds, firstDay)),
  });
  return [
    ...(rows.some(({ day }) => day) ? [{ title: 'Day', value: (row: StopRow) => row.day }] : []),
    { title: 'Vehicle', value: (row) => row.vehicle },
    { title: 'Stop', value: (row) => row.sequence },
    { title: 'Type', value: (row) => row.kind },
    { title: 'Order', value: (row) => row.order },
    { title: 'Status', value: (row) => (row.vehicle === undefined ? 'left out' : 'planned') },
    time('Arrival', 'arrival'),
    time('Start', 'start'),
    time('Departure', 'departure'),
    { title: 'Latitude', value: (row) => row.position?.latitude },
    { title: 'Longitude', value: (row) => row.position?.longitude },
    ...(distanceUnit
      ? [{ title: `Distance (${distanceUnit})`, value: (row: StopRow) => rounded(row.distance, 3) }]
      : []),
    ...measures.map(({ name, unit }, index) => ({
      title: `On board: ${name}${unit && unit !== name ? ` (${unit})` : ''}`,
      value: (row: StopRow) => rounded(row.loads?.[index], 4),
    })),
    ...Array.from(details, (title) => ({ title, value: (row: StopRow) => row.details?.[title] })),
    { title: 'Reason', value: (row) => row.reasons.join(' | ') || undefined },
  ];
}

export function rounded(value: number | undefined, decimals: number): number | undefined {
  return value === undefined ? undefined : Number(value.toFixed(decimals)) + 0;
}
