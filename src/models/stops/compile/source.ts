import type { StopsModel } from '../model.js';
import type { StopsOptions } from '../options.js';
import { findGauges, type Gauge } from './gauges.js';
import { Roster } from './roster.js';
import type { Sites } from './sites.js';
import { softLoadsOf, type SoftLoad } from './soft-loads.js';
import type { Roads } from './survey.js';
import { Timeline } from './timeline.js';
import { Travel } from './travel.js';

/** The engine's first dimension. The gauges follow it. */
export const TIME = 0;

/** A model with its switches applied, and all that both compiling and reporting work out from it. */
export class Source {
  readonly weights: StopsOptions['model']['objectives'];
  readonly roster: Roster;
  readonly timeline: Timeline;
  readonly travel: Travel;
  readonly gauges: readonly Gauge[];
  readonly softLoads: readonly SoftLoad[];
  /** By vehicle. */
  readonly idleDrives: readonly ReturnType<Travel['idleDrive']>[];

  constructor(
    readonly model: StopsModel,
    readonly options: StopsOptions,
    readonly sites: Sites,
    roads?: Roads,
  ) {
    this.weights = options.model.objectives;
    this.roster = new Roster(model);
    this.timeline = new Timeline(model);
    this.travel = new Travel(model, sites, this.timeline, roads);
    this.gauges = findGauges(model, options, this.travel);
    this.softLoads = softLoadsOf(model, options);
    this.idleDrives = model.vehicles.map((_, vehicle) => this.travel.idleDrive(vehicle));
  }

  /** What a vehicle pays, before the weight, for serving none of its alternates: their mean penalty. */
  alternatesPenalty(vehicle: number): number {
    const stops = [...this.roster.copies[vehicle].keys()];
    return stops.reduce((sum, stop) => sum + this.model.stops[stop].unplannedPenalty, 0) / Math.max(1, stops.length);
  }

  /** What a vehicle costs if it serves nothing. */
  idleCost(vehicle: number): number {
    return (this.weights.travel_duration + this.weights.vehicles_duration) * this.idleDrives[vehicle].seconds;
  }
}
