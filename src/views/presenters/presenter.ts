import { tolerance } from '../../engine/evaluate/tolerance.js';
import type { Itinerary } from '../../formats/results/itinerary.js';
import type { SolutionResponse_Infeasibility as Infeasibility } from '../../gen/dray/routing/v1/solution.js';
import type { ModelRequest, ModelResponse } from '../../models/model.js';
import type { Position } from '../../roads/geometry.js';
import { pack, SHAPE_DEGREES, type Path } from '../path.js';
import type { PlanView, Revision, Scene } from '../types.js';

export type Purpose = 'evaluate' | 'reoptimise';

/** Shows the plans of one request, and makes new requests of a user's changes to them. */
export interface Presenter {
  readonly scene: Omit<Scene, 'warnings'>;
  /** The request, holding its model even if it only named it. */
  readonly request: ModelRequest;
  plan(response: ModelResponse): Promise<PlanView>;
  /** The revision must be one of this scene. */
  revised(revision: Revision, purpose: Purpose): ModelRequest;
  /** For a model whose search gives no times: of the evaluation of a search's cheapest point. */
  itinerary?(evaluation: ModelResponse, search: ModelResponse): Itinerary;
}

export type Reasons = ReadonlyMap<string, string[]>;

export function reasonsByTask(infeasibilities: readonly Infeasibility[]): Reasons {
  // A message's key is for programs.
  return new Map(
    infeasibilities.map((it) => [
      it.taskId,
      it.infeasibilityInfo.map(({ message }) => message.replace(/^[\w-]+: /, '')),
    ]),
  );
}

/** Undefined for a straight line. */
export function shapeOf(positions: readonly Position[] = []): Path | undefined {
  if (positions.length <= 2) return undefined;
  return pack(
    positions.map(({ longitude, latitude }) => [longitude, latitude]),
    SHAPE_DEGREES,
  );
}

/** 0 where a window is passed only by the rounding of the times that led to it. */
export function lateness(pastWindow: number, sinceStart: number): number {
  return pastWindow > tolerance(sinceStart) ? pastWindow : 0;
}

/** Without the digits that nobody reads, which would double the size of a plan. */
export function rounded(value: number): number {
  return Math.abs(value) < 1 ? Number(value.toPrecision(3)) : Math.round(value * 1000) / 1000;
}
