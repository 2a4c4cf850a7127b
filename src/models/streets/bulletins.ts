import type { StopReason } from '../../engine/options.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import type { SolutionResponse } from '../../gen/dray/streets/v1/streets.js';
import type { RunContext } from '../model.js';
import { runProgress } from '../progress.js';
import type { Driver, Journey } from './driver.js';
import type { Infeasibilities } from './infeasibilities.js';
import { reportMatchings, reportRoutes } from './report.js';
import type { Round } from './round.js';

/** A plan as it is driven. */
export interface Outcome {
  readonly journeys: readonly Journey[];
  readonly objective: number;
  readonly served: number;
  /** Undefined if nothing is driven. */
  readonly driver: Driver | undefined;
}

export const NOTHING_DONE: Outcome = { journeys: [], objective: 0, served: 0, driver: undefined };

export function outcomeOf(driver: Driver, journeys: readonly Journey[]): Outcome {
  const collections = ({ halts }: Journey): number => halts.filter(({ call }) => call && 'collection' in call).length;
  return {
    journeys,
    objective: journeys.reduce((sum, { cost }) => sum + cost, 0),
    served: journeys.reduce((sum, journey) => sum + collections(journey), 0),
    driver,
  };
}

/** Writes the messages of one run, and numbers them from 1. */
export class Bulletins {
  private sequence = 0;
  private readonly matched: Pick<SolutionResponse, 'matchings' | 'segments'>;

  constructor(
    private readonly round: Round,
    private readonly context: RunContext,
    private readonly geometry: Geometry,
    readonly warnings: string[],
  ) {
    this.matched = reportMatchings(round);
  }

  heartbeat(outcome: Outcome, iterations: number): SolutionResponse {
    return { ...this.header(outcome, iterations, undefined), warnings: [] };
  }

  plan(outcome: Outcome, iterations: number): SolutionResponse {
    const routes = this.routesOf(outcome, this.geometry === Geometry.ALL, false);
    return { ...this.header(outcome, iterations, undefined), ...this.matched, ...routes };
  }

  final(
    outcome: Outcome,
    iterations: number,
    stopReason: StopReason | 'evaluated',
    found: Infeasibilities,
  ): SolutionResponse {
    const routes = this.routesOf(outcome, this.geometry !== Geometry.NONE, true);
    return {
      ...this.header(outcome, iterations, stopReason),
      ...this.matched,
      ...routes,
      infeasibilities: found.list(),
    };
  }

  matchings(unmatched: Infeasibilities): SolutionResponse {
    const outcome = { ...NOTHING_DONE, served: this.matched.matchings.length };
    return { ...this.header(outcome, 0, 'evaluated'), ...this.matched, infeasibilities: unmatched.list() };
  }

  private routesOf(
    { journeys, driver }: Outcome,
    isDrawn: boolean,
    listsUnused: boolean,
  ): Pick<SolutionResponse, 'routes' | 'passes'> {
    return reportRoutes(this.round, journeys, isDrawn ? driver?.shape.bind(driver) : undefined, listsUnused);
  }

  private header(
    { journeys, objective, served }: Outcome,
    iterations: number,
    stopReason: StopReason | 'evaluated' | undefined,
  ): SolutionResponse {
    const { context, warnings } = this;
    const progress = {
      ...runProgress(context, ++this.sequence, stopReason),
      objective,
      iterations: (context.resume?.iterations ?? 0) + iterations,
      unservedJobs: this.round.model.collections.length - served,
      usedVehicles: journeys.length,
    };
    return { objective, routes: [], infeasibilities: [], matchings: [], segments: [], passes: [], progress, warnings };
  }
}
