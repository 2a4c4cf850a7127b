import { lastValueFrom } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { jsonLine } from '../base/printable.js';
import { clock } from '../engine/options.js';
import { inFileTerms, type LoadedRequest } from '../formats/model-file.js';
import { itineraryCsv } from '../formats/results/csv.js';
import { itineraryGeoJson } from '../formats/results/geojson.js';
import { itineraryMaker } from '../formats/results/itineraries.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import type { SolveRequest as StopsRequest } from '../gen/dray/stops/v1/stops.js';
import type { ModelContext, ModelResponse } from '../models/model.js';
import type { RoadSource } from '../roads/source.js';
import { draftOf, withCheck, type Draft } from './drafts.js';
import { presenterOf } from './presenters/index.js';
import type { Presenter } from './presenters/presenter.js';
import { rememberingRoads } from './remembered-roads.js';
import { reportHtml } from './report.js';
import { readRevision } from './revision.js';
import { streetsAround } from './streets.js';
import type { CostPoint, PlanView, Revision, Scene } from './types.js';

/** A report of a frontier with more stops than this in all has just its two ends. */
const MOST_REPORTED = 30_000;

/** One request, ready to have its plans shown, changed and written to files. */
export class Exhibit {
  readonly scene: Scene;
  private readonly measuredRoads?: RoadSource;

  private constructor(
    private readonly loaded: LoadedRequest,
    private readonly presenter: Presenter,
    private readonly context: ModelContext,
    warnings: readonly string[],
  ) {
    this.scene = { ...presenter.scene, warnings };
    this.measuredRoads = context.roads && rememberingRoads(context.roads);
  }

  /** `warnings` are about the files that the request came from. */
  static async of(loaded: LoadedRequest, context: ModelContext, warnings: readonly string[]): Promise<Exhibit> {
    const presenter = await presenterOf(loaded, context);
    return new Exhibit({ ...loaded, request: presenter.request }, presenter, context, warnings);
  }

  plan(response: ModelResponse): Promise<PlanView> {
    return this.presenter.plan(response);
  }

  /** Prices a revision, which is JSON, on this thread. Nothing is stored. */
  async evaluate(revision: Uint8Array): Promise<PlanView> {
    return this.plan(await this.price(readRevision(revision, this.scene)));
  }

  /** The request for a run that prices a revision, or with `seconds` improves on it. */
  revise(revision: Uint8Array, seconds: number | undefined): Promise<Draft> {
    const purpose = seconds === undefined ? 'evaluate' : 'reoptimise';
    const revised = this.presenter.revised(readRevision(revision, this.scene), purpose);
    const { seed, threads } = revised.options ?? {};
    const request = { ...revised, options: purpose === 'evaluate' ? {} : { seed, threads } };
    return draftOf({ ...this.loaded, request }, seconds, this.context);
  }

  async html(response: ModelResponse, title: string, curve: readonly CostPoint[]): Promise<string> {
    const { scene } = this;
    const points = scene.ground === 'globe' ? scene.sites.flatMap(({ point }) => (point ? [point] : [])) : [];
    const streets = streetsAround(this.context.roads, points);
    const plan = await this.plan(response);
    if (!plan.frontier) return reportHtml({ title, scene, plan, curve, streets });
    const visits = plan.frontier.flatMap(({ routes }) => routes).reduce((sum, { tasks }) => sum + tasks.length, 0);
    const frontier = plan.frontier.filter(
      (_, at, { length }) => visits <= MOST_REPORTED || at === 0 || at === length - 1,
    );
    const evaluations: PlanView[] = [];
    for (const { routes } of frontier) evaluations.push(await this.plan(await this.price({ routes, pins: [] })));
    return reportHtml({ title, scene, plan: { ...plan, frontier }, points: evaluations, curve, streets });
  }

  /** Of a frontier, it is the cheapest point's. */
  async itinerary(response: ModelResponse, format: 'csv' | 'geojson'): Promise<string> {
    const { presenter, loaded } = this;
    const itinerary = presenter.itinerary
      ? presenter.itinerary(
          await this.price({ routes: (await this.plan(response)).frontier![0].routes, pins: [] }),
          response,
        )
      : itineraryMaker(loaded)?.(loaded.sheets?.retelling.response(response as SolutionResponse) ?? response);
    if (!itinerary)
      throw new DrayError('invalid', [{ path: '', message: `a ${loaded.model.name} has no plan as ${format}` }]);
    return format === 'csv' ? itineraryCsv(itinerary) : jsonLine(itineraryGeoJson(itinerary));
  }

  private async price(revision: Revision): Promise<ModelResponse> {
    const { model } = this.loaded;
    const revised = { ...this.presenter.revised(revision, 'evaluate'), options: {} };
    const request = model.name === 'stops' ? withCheck(revised as StopsRequest, 'off') : revised;
    const run = { runId: '', startedAt: clock(), deadline: Infinity, shouldStop: () => false };
    const updates = model.solve(request, { ...this.context, ...run, roads: this.measuredRoads });
    return (await inFileTerms(this.loaded, () => lastValueFrom(updates))).response;
  }
}
