import type { Progress } from '../../../gen/dray/routing/v1/options.js';
import { drivingOf, durationOf, whole, type Itinerary } from './itinerary.js';
import type { Series, StopsSolution, StopsStatistics } from './output.js';

/** Every message holds the whole series, so a long run's is thinned out. */
const MOST_POINTS = 500;

/** Keeps the course of one run. */
export class Statistician {
  private points: { readonly seconds: number; readonly value: number; readonly iterations: number }[] = [];

  constructor(private readonly showsSeries: boolean) {}

  /** For each plan of the run in turn. */
  report(solution: StopsSolution, itineraries: readonly Itinerary[], progress: Progress): StopsStatistics {
    const { elapsedSeconds: seconds = 0, iterations = 0 } = progress;
    const { name, value } = solution.objective;
    if (this.points.at(-1)?.value !== value) {
      if (this.points.length === MOST_POINTS) this.points = this.points.filter((_, at) => at % 2 === 0);
      this.points.push({ seconds, value, iterations });
    }
    const series = (name: string, field: 'value' | 'iterations'): Series => ({
      name,
      data_points: this.points.map((point) => ({ x: point.seconds, y: point[field] })),
    });
    return {
      schema: 'v1',
      run: { duration: seconds, iterations },
      result: {
        duration: this.points[this.points.length - 1].seconds,
        value,
        custom: figuresOf(itineraries, solution.unplanned.length),
      },
      series_data: this.showsSeries
        ? { value: series(name, 'value'), custom: [series('iterations', 'iterations')] }
        : undefined,
    };
  }
}

function figuresOf(itineraries: readonly Itinerary[], unplanned: number): StopsStatistics['result']['custom'] {
  const used = itineraries.filter(({ stops }) => stops.length > 0);
  const extremes = (figureOf: (itinerary: Itinerary) => number): [most: number, least: number] => {
    const figures = used.map((itinerary) => whole(figureOf(itinerary))).sort((a, b) => a - b);
    return [figures.at(-1) ?? 0, figures[0] ?? 0];
  };
  const [driving, duration, stops] = [drivingOf, durationOf, (it: Itinerary) => it.stops.length].map(extremes);
  return {
    activated_vehicles: used.length,
    unplanned_stops: unplanned,
    max_travel_duration: driving[0],
    max_duration: duration[0],
    min_travel_duration: driving[1],
    min_duration: duration[1],
    max_stops_in_vehicle: stops[0],
    min_stops_in_vehicle: stops[1],
  };
}
