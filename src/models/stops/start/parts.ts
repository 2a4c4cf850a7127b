// The parts of the cluster start that library callers may replace, and the ones that it comes with.
import { metresApart, type Cluster } from './cluster.js';

/** Whose turn it is. */
export interface ClusterTurn {
  readonly vehicleId: string;
  /** All that the vehicle has so far, if it has anything. */
  readonly route: Cluster | undefined;
  /** From 0 up to 1, as the run's seed decides. */
  readonly random: () => number;
}

/** Ranks a cluster. The lowest is tried first. */
export type ClusterOrder = (cluster: Cluster, turn: ClusterTurn) => number;

/** Whether a vehicle may have `route`, which is all that it has with the cluster `added`. */
export type ClusterFilter = (route: Cluster, added: Cluster, turn: ClusterTurn) => boolean;

export const clusterOrders: Readonly<Record<'random' | 'nearest', ClusterOrder>> = {
  random: (_, { random }) => random(),
  /** By distance from the route's centroid. An empty route takes them as they come. */
  nearest: ({ centroid }, { route }) => (route ? metresApart(centroid, route.centroid) : 0),
};

export const clusterFilters = {
  maxWidth(this: void, metres: number): ClusterFilter {
    return ({ width }) => width <= metres;
  },
  maxHeight(this: void, metres: number): ClusterFilter {
    return ({ height }) => height <= metres;
  },
  /** Round the route's centroid. */
  maxRadius(this: void, metres: number): ClusterFilter {
    return ({ stops, centroid }) => stops.every(({ location }) => metresApart(location, centroid) <= metres);
  },
  and(this: void, ...filters: readonly ClusterFilter[]): ClusterFilter {
    return (...question) => filters.every((filter) => filter(...question));
  },
  or(this: void, ...filters: readonly ClusterFilter[]): ClusterFilter {
    return (...question) => filters.some((filter) => filter(...question));
  },
};

export interface ClusterRules {
  /** For a vehicle's first cluster. By default, random. */
  readonly firstOrder?: ClusterOrder;
  /** For its further ones. By default, the nearest. */
  readonly nextOrder?: ClusterOrder;
  /** It applies as well as the square that routes stay within. */
  readonly filter?: ClusterFilter;
}
