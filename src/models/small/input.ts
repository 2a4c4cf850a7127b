import type { Position } from '../../roads/geometry.js';
import type { ModelLimits } from '../model.js';
import type { Place } from '../place.js';
import { IdTable } from '../routing/catalogue.js';
import { counted, quote } from '../wording.js';
import { DistanceType, SolveType, type Point, type SmallModel, type SmallRequest, type Variant } from './variant.js';

/** The site where routes begin and end: the depot, or a tour's first point. */
export const HOME = 0;

/** Sites are the engine's locations. Each but the home has one task, which is also a job of the same number. */
export const siteOf = (task: number): number => task + 1;
export const taskAt = (site: number): number => site - 1;

/** A request with its model at hand. It need not be sound: validation and compilation share it. */
export class SmallInput {
  /** The home and then the points to visit. Only an unsound model lacks the home. */
  readonly sites: IdTable<Point>;
  /** How many vehicles the search may use. More than one to a point would be of no use. */
  readonly fleetSize: number;
  /** The site of `points[0]`. */
  private readonly firstPoint: number;

  constructor(
    readonly variant: Variant,
    readonly request: SmallRequest,
    readonly model: SmallModel,
    limits: ModelLimits,
  ) {
    const { depot, points, NumberOfVehicles = 1 } = model;
    const sites = depot ? [depot, ...points] : points;
    const ids = sites.map(({ id }) => id);
    this.sites = new IdTable('point', sites, ids);
    this.firstPoint = depot ? 1 : 0;
    this.fleetSize = Math.max(1, Math.min(NumberOfVehicles, points.length, limits.maxVehicles));
  }

  get isEvaluation(): boolean {
    return this.request.solveType === SolveType.Evaluate;
  }

  get isOnRoads(): boolean {
    return this.model.distancetype === DistanceType.RoadNetwork;
  }

  /** By site. They mean nothing in a Euclidean model. */
  positions(): Position[] {
    return this.sites.items.map(({ x, y }) => ({ longitude: x, latitude: y }));
  }

  /** Where the client wrote the site. */
  placeOf(root: Place, site: number): Place {
    const [model, id] = [root.at('model'), this.sites.ids[site]];
    return site < this.firstPoint ? model.at('depot', undefined, id) : model.at('points', site - this.firstPoint, id);
  }

  /** As in `2 points: "A", "B"`. All are named, since a client has no other list of them. */
  nameAll(tasks: readonly number[]): string {
    return `${counted(tasks.length, 'point')}: ${tasks.map((task) => quote(this.sites.ids[siteOf(task)])).join(', ')}`;
  }
}
