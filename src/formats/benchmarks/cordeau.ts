// Cordeau's format for periodic routing: a line `1 m n t`, a line `D Q` for each day, and a line for each node.
import type { SolveRequest } from '../../gen/dray/periodic/v1/periodic.js';
import { Profile_eFrequency as Frequency } from '../../gen/dray/periodic/v1/periodic.js';
import { periodicSchemas } from '../../schema/periodic.js';
import type { TextFile } from '../text.js';
import type { Order, Rounding } from './instance.js';
import { Row } from './rows.js';
import { toRequest } from './to-request.js';

const PERIODIC = 1;
/** A pattern is a whole number with a bit for each day, and a double holds no more. */
const MOST_DAYS = 52;
const NODE_COLUMNS = ['number', 'x', 'y', 'service time', 'demand', 'visits', 'count of patterns'];

/** Whether its first line has four whole numbers, and its second has two numbers. */
export function isCordeau({ text }: TextFile): boolean {
  return /^\s*(#.*\s+)*\d+([ \t;]+\d+){3}[ \t;]*\n\s*[\d.,]+[ \t;]+[\d.,]+[ \t;]*\n/.test(text.slice(0, 8192));
}

export function readCordeau(file: TextFile, rounding: Rounding = 'none', maxVehicles: number): SolveRequest {
  const [head, ...rows] = file
    .lines()
    .filter(({ text }) => !text.startsWith('#'))
    .map((line) => new Row(file, line));
  head.expectColumns(['type', 'vehicles', 'customers', 'days']);
  if (head.values[0] !== PERIODIC) throw head.error('the type must be 1, for periodic routing', head.values[0]);
  const days = head.wholeNumber(3, 'the number of days', 1, MOST_DAYS);
  const customers = head.wholeNumber(2, 'the number of customers', 1);
  const vehicles = head.wholeNumber(1, 'the number of vehicles', 1, maxVehicles);
  if (rows.length !== days + customers + 1) {
    throw head.error(
      `expected ${days} lines for the days, one for the depot and ${customers} for the customers`,
      `${rows.length} lines`,
    );
  }
  const [maxDuration, capacity] = limitsOf(rows.slice(0, days));
  const [depot, ...nodes] = rows.slice(days);
  if (depot.values.length < 3) depot.expectColumns(NODE_COLUMNS);
  const cycles = nodes.map((row) => cyclesOf(row, days));
  const nodeIds = idsOf([depot, ...nodes]);
  const orders = nodes.map((row, at): Order => ({
    dropoff: { id: nodeIds[at + 1], node: at + 1, service: row.amount(3, 'the service time'), window: undefined },
    load: row.amount(4, 'the demand'),
  }));
  const vehicle = {
    depot: 0,
    window: undefined,
    capacity,
    fixedCost: 0,
    distanceCost: 1,
    maxDuration: maxDuration || undefined,
  };
  const { model } = toRequest({
    nodeIds,
    legs: { points: [depot, ...nodes].map(({ values }) => values.slice(1, 3)), rounding },
    speed: 1,
    orders,
    fleet: Array.from({ length: vehicles }, () => vehicle),
  });
  const { dimensions, jobs, vehicles: fleet } = model!;
  // A week is at most seven days, and custom patterns take no notice of it.
  const weekLength = [7, 6, 5, 4, 3, 2, 1].find((length) => days % length === 0);
  return periodicSchemas.request.fromJson({
    model: {
      ...model,
      dimensions: { ...dimensions, weekLength, periodLength: days },
      jobs: jobs.map((job, at) => ({
        ...job,
        profile: { frequencyType: Frequency.CUSTOM, allowableCycles: cycles[at] },
      })),
      vehicles: fleet.map((it) => ({ ...it, shift: [it.shift] })),
    },
  });
}

function limitsOf(rows: readonly Row[]): [maxDuration: number, capacity: number] {
  const [first] = rows;
  for (const row of rows) {
    row.expectColumns(['longest duration', 'capacity']);
    if (String(row.values) !== String(first.values))
      throw row.error('every day must have the same limits as the first', row.line.text);
  }
  return [first.amount(0, 'the longest duration'), first.amount(1, 'the capacity')];
}

function idsOf(rows: readonly Row[]): string[] {
  const ids = new Set<string>();
  for (const row of rows) {
    const id = String(row.wholeNumber(0, 'the number of a node', 0));
    if (ids.has(id)) throw row.error('an earlier node has the same number', row.values[0]);
    ids.add(id);
  }
  return [...ids];
}

/** The highest bit of a pattern is the first day. */
function cyclesOf(row: Row, days: number): { visitProfile: boolean[] }[] {
  if (row.values.length < NODE_COLUMNS.length) row.expectColumns([...NODE_COLUMNS, 'patterns…']);
  const visits = row.wholeNumber(5, 'the number of visits', 1, days);
  const count = row.values.length - NODE_COLUMNS.length;
  if (row.wholeNumber(6, 'the count of patterns', 1) !== count)
    throw row.error(`expected ${row.values[6]} patterns`, count);
  return Array.from({ length: count }, (_, at) => {
    const bits = row.wholeNumber(NODE_COLUMNS.length + at, 'a pattern', 1, 2 ** days - 1);
    const visitProfile = Array.from(bits.toString(2).padStart(days, '0'), (bit) => bit === '1');
    if (visitProfile.filter(Boolean).length !== visits)
      throw row.error(`each pattern must have a bit set for each of the ${visits} visits`, bits);
    return { visitProfile };
  });
}
