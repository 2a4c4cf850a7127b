import type { Model, TaskSequence, TransitSet } from '../../gen/dray/routing/v1/model.js';
import { SolveRequest_SolveType, type SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { RoadSource } from '../../roads/source.js';
import { Catalogue, type Roster } from './catalogue.js';
import { TransitLayers } from './compile/layers.js';

/** A request with all that it names by id at hand. It need not be sound: validation and compilation share it. */
export class RoutingInput {
  readonly catalogue: Catalogue;
  readonly layers: TransitLayers;
  /** The request's routes, or failing those the model's. */
  readonly sequences: readonly TaskSequence[];

  constructor(
    readonly request: SolveRequest,
    readonly model: Model,
    /** By `requestId`. */
    readonly uploads: ReadonlyMap<string, TransitSet>,
    readonly roads?: RoadSource,
    roster?: Roster,
  ) {
    this.catalogue = new Catalogue(model, roster);
    this.layers = new TransitLayers(model, this.catalogue, uploads, roads?.profiles[0]);
    this.sequences = request.routes.length > 0 ? request.routes : model.taskSequence;
  }

  get usesSequences(): boolean {
    const { solveType } = this.request;
    return solveType === SolveRequest_SolveType.Evaluate || solveType === SolveRequest_SolveType.ReOptimise;
  }
}
