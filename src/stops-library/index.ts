export { DrayError, type Fault } from '../base/errors.js';
export type { InputStop, InputVehicle, StopsInput } from '../models/stops/input/types.js';
export { STOPS_OPTIONS, type StopsOptions } from '../models/stops/options.js';
export type { RouteEntry, StopsOutput, StopsSolution, VehicleOutput } from '../models/stops/report/output.js';
export type { Cluster } from '../models/stops/start/cluster.js';
export { clusterStart, type ClusterStartControls } from '../models/stops/start/library.js';
export {
  clusterFilters,
  clusterOrders,
  type ClusterFilter,
  type ClusterOrder,
  type ClusterTurn,
} from '../models/stops/start/parts.js';
export { STOPS_FORMAT } from './format.js';
export type { StopsResult } from './result.js';
export { solveStops, type StopsControls } from './solve.js';
