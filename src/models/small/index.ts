import type { Edge } from '../../gen/dray/tsp/v1/tsp.js';
import { cvrpSchemas, cvrptwSchemas, tspSchemas, tsptwSchemas } from '../../schema/small.js';
import { smallKind } from './kind.js';
import type { Trip } from './variant.js';

export const tsp = smallKind({
  ...tspSchemas,
  name: 'tsp',
  modelName: 'TSP',
  type: 'tsp-mcvfz472gty6',
  hasFleet: false,
  hasWindows: false,
  layOut: (trips) => ({ tour: trips.flatMap(({ sequence }) => sequence), edges: trips.flatMap(untimedEdges) }),
});

export const tsptw = smallKind({
  ...tsptwSchemas,
  name: 'tsptw',
  modelName: 'TSP',
  type: 'tsptw-kcxbievqo879',
  hasFleet: false,
  hasWindows: true,
  layOut: (trips) => ({
    tour: trips.flatMap(({ sequence }) => sequence),
    edges: trips.flatMap(({ edges }) => edges),
    arrivalTimes: trips.flatMap(({ arrivalTimes }) => arrivalTimes),
  }),
});

export const cvrp = smallKind({
  ...cvrpSchemas,
  name: 'cvrp',
  modelName: 'CVRP',
  type: 'cvrp-jkfdoctmp51n',
  hasFleet: true,
  hasWindows: false,
  layOut: (trips, objective) => ({
    routes: trips.map((trip) => ({
      sequence: trip.sequence,
      edges: untimedEdges(trip),
      visitCapacities: trip.visitCapacities,
    })),
    objective,
  }),
});

export const cvrptw = smallKind({
  ...cvrptwSchemas,
  name: 'cvrptw',
  modelName: 'CVRPTW',
  type: 'cvrptw-acyas3nzweqb',
  hasFleet: true,
  hasWindows: true,
  layOut: (trips, objective) => ({ routes: trips.map((trip) => ({ ...trip, edges: untimedEdges(trip) })), objective }),
});

function untimedEdges({ edges }: Trip): Edge[] {
  return edges.map(({ from, to, distance, geometry }) => ({ from, to, distance, geometry }));
}
