// The capacitated arc routing format: the number of vertices, that of edges, a line `from to cost demand` for each edge,
// and then the vehicles, their capacity, and a lower and an upper bound. Vertex 0 is the depot.
import type { Geocode } from '../../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../gen/dray/streets/v1/streets.js';
import type { ModelLimits } from '../../models/model.js';
import { streetsSchemas } from '../../schema/streets.js';
import type { TextFile } from '../text.js';
import { distancesFrom, drawGraph, type GraphEdge } from './graph-drawing.js';
import { Row } from './rows.js';

/** A cost is read as metres, and a length in kilometres is a 32-bit float. */
const MOST_COST = 500_000;
/** The drawing is made of whole steps of this many degrees, and reaches so many steps from the depot. */
const DRAWING = { step: 1e-6, reach: 30_000 };
/** The file gives the fewest vehicles that can carry the load, which is no limit. */
const SPARE_VEHICLES = 3;
const CLOSING_LINES = ['vehicles', 'capacity', 'lower bound', 'upper bound'];

interface Edge extends GraphEdge {
  readonly demand: number;
}

/** Whether it begins with two lines of one whole number, and then one of several numbers. */
export function isCarp({ text }: TextFile): boolean {
  return /^\s*(#.*\s+)*(\d+[ \t;]*\n\s*(#.*\s+)*){2}\d+[ \t;]+\d/.test(text.slice(0, 8192));
}

export function readCarp(file: TextFile, { maxTasks, maxVehicles }: ModelLimits): SolveRequest {
  const [first, second, ...rows] = file.lines().map((line) => new Row(file, line));
  const vertices = first.wholeNumber(0, 'the number of vertices', 1, maxTasks);
  const count = second.wholeNumber(0, 'the number of edges', 1, maxTasks);
  if (rows.length !== count + CLOSING_LINES.length) {
    throw second.error(
      `expected ${count} lines for the edges, and one each for the ${CLOSING_LINES.join(', ')}`,
      `${rows.length} lines`,
    );
  }
  const edges = rows.slice(0, count).map((row) => edgeOf(row, vertices));
  const [fleet, room] = rows.slice(count).map((row, i) => row.expectColumns([CLOSING_LINES[i]]));
  const vehicles = Math.min(maxVehicles, fleet.wholeNumber(0, 'the number of vehicles', 1) + SPARE_VEHICLES);
  const capacity = room.amount(0, 'the capacity');
  const reached = distancesFrom(0, vertices, edges);
  const stranded = edges.findIndex(({ from }) => reached[from] === Infinity);
  if (stranded >= 0) throw rows[stranded].error('the edge cannot be reached from vertex 0, the depot');
  if (edges.every(({ demand }) => demand === 0)) throw file.error(undefined, 'has no edge with a demand');
  const at = positionsOf(vertices, edges);
  const middleOf = ({ from, to }: Edge): Geocode => ({
    longitude: (at[from].longitude + at[to].longitude) / 2,
    latitude: (at[from].latitude + at[to].latitude) / 2,
  });
  return streetsSchemas.request.fromJson({
    model: {
      configuration: {
        timeCostCoef: 0,
        distanceCostCoef: 1000,
        drivingSide: 'RIGHT',
        collectionSide: 'BOTH',
        timeCoef: 0,
        timeUnit: 'MINUTES',
        distanceUnit: 'KILOMETRES',
      },
      streets: edges.map(({ from, to, length }) => ({
        name: `${from}-${to}`,
        geometry: [at[from], at[to]],
        duration: 0,
        length: length / 1000,
      })),
      collections: edges
        .map((edge, segmentId) => ({
          id: `edge-${segmentId}`,
          location: middleOf(edge),
          stopTime: 0,
          quantity: edge.demand,
          offloadSiteId: 'depot',
          segmentId,
        }))
        .filter(({ quantity }) => quantity > 0),
      offloadSites: [{ id: 'depot', location: at[0], fixedOffloadTime: 0, offloadTimePerQuantity: 0 }],
      vehicles: Array.from({ length: vehicles }, (_, i) => ({
        id: `vehicle-${i + 1}`,
        startLocation: at[0],
        endLocation: at[0],
        startTime: 0,
        endTime: 0,
        capacity,
      })),
    },
  });
}

function edgeOf(row: Row, vertices: number): Edge {
  row.expectColumns(['from', 'to', 'cost', 'demand']);
  const [from, to] = [0, 1].map((column) => row.wholeNumber(column, 'a vertex', 0, vertices - 1));
  return { from, to, length: row.wholeNumber(2, 'the cost', 1, MOST_COST), demand: row.amount(3, 'the demand') };
}

/** Made up, since the file has none. No two are the same, as streets meet by position. */
function positionsOf(vertices: number, edges: readonly Edge[]): Geocode[] {
  const { x, y } = drawGraph(vertices, edges);
  const taken = new Set<string>();
  return Array.from({ length: vertices }, (_, vertex) => {
    const north = Math.round(y[vertex] * DRAWING.reach);
    let east = Math.round(x[vertex] * DRAWING.reach);
    while (taken.has(`${east} ${north}`)) east++;
    taken.add(`${east} ${north}`);
    return { longitude: east * DRAWING.step, latitude: north * DRAWING.step };
  });
}
