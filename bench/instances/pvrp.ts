// Reads Cordeau's periodic instances and checks plans for them. It shares no code with Dray's own reader.
import { readText } from './files.js';

/** Dray's limits are 32-bit floats, and hold to one part in a million. */
const TOLERANCE = 1e-6;

export interface DayRoute {
  readonly vehicleId: string;
  readonly dayIndex: number;
  readonly taskId: readonly string[];
}

export class PeriodicInstance {
  readonly days: number;
  private readonly vehicles: number;
  private readonly limits: readonly (readonly number[])[];
  private readonly depot: readonly number[];
  /** By number: the line of each customer. */
  readonly customers: ReadonlyMap<string, readonly number[]>;

  constructor(path: string) {
    const lines = readText(path)
      .text.trim()
      .split(/\s*\n\s*/);
    const [head, ...rows] = lines.map((line) => line.split(/\s+/).map(Number));
    [, this.vehicles, , this.days] = head;
    this.limits = rows.slice(0, this.days);
    this.depot = rows[this.days];
    this.customers = new Map(rows.slice(this.days + 1).map((row) => [String(row[0]), row]));
  }

  /** The plan's length, or else what is wrong with it. */
  check(routes: readonly DayRoute[]): number | string {
    for (let day = 0; day < this.days; day++) {
      const own = routes.filter(({ dayIndex }) => dayIndex === day);
      const visited = own.flatMap(({ taskId }) => taskId);
      if (own.length > this.vehicles) return `day ${day} has too many routes`;
      if (new Set(visited).size < visited.length) return `day ${day} visits a customer twice`;
    }
    const patterns = new Map<string, number>();
    let total = 0;
    for (const { dayIndex: day, vehicleId, taskId } of routes) {
      let [length, service, load] = [0, 0, 0];
      let [, x, y] = this.depot;
      for (const id of taskId) {
        const [, nextX, nextY, duration, demand] = this.customers.get(id)!;
        length += Math.hypot(nextX - x, nextY - y);
        [x, y, service, load] = [nextX, nextY, service + duration, load + demand];
        patterns.set(id, (patterns.get(id) ?? 0) + 2 ** (this.days - 1 - day));
      }
      length += Math.hypot(this.depot[1] - x, this.depot[2] - y);
      const [longest, capacity] = this.limits[day].map((limit) => limit * (1 + TOLERANCE));
      if (load > capacity) return `${vehicleId} carries too much on day ${day}`;
      if (longest > 0 && length + service > longest) return `${vehicleId} is out too long on day ${day}`;
      total += length;
    }
    const stray = [...this.customers].find(([id, row]) => !row.slice(7).includes(patterns.get(id) ?? 0));
    return stray ? `customer ${stray[0]} is visited on none of its patterns` : total;
  }
}
