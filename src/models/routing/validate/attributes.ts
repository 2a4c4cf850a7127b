import type { InternalDimension, Vehicle_Task_Attribute, Window } from '../../../gen/dray/routing/v1/model.js';
import { fitsFloat, floatStep, type Place } from '../../place.js';
import { figure } from '../../wording.js';
import type { Catalogue, DimensionEntry } from '../catalogue.js';
import { UNITS_PER_HOUR } from '../units.js';
import { checkReference } from './references.js';

/** Times that a float holds less finely than this earn a warning. */
const COARSEST_SECONDS = 1;

/** Checks quantities, windows and times wherever they stand, and keeps what is needed to judge them as a whole. */
export class AttributeChecker {
  private latest: { readonly place: Place; readonly time: number } | undefined;
  private inheritsSlackMax = false;

  constructor(private readonly catalogue: Catalogue) {}

  /** Checks the fields that every kind of attribute has, and returns its dimension. */
  checkQuantity(place: Place, attribute: { dimensionId: string; quantity?: number }): DimensionEntry | undefined {
    const dimension = checkReference(place.at('dimensionId'), this.catalogue.dimensions, attribute.dimensionId);
    checkAmount(place, 'quantity', attribute.quantity, dimension);
    return dimension;
  }

  /** An attribute of a task or of a shift's end. */
  checkDemand(place: Place, attribute: Vehicle_Task_Attribute): void {
    this.checkWindows(place, 'windows', attribute.windows, this.checkQuantity(place, attribute));
  }

  checkWindows(holder: Place, field: string, windows: readonly Window[], dimension: DimensionEntry | undefined): void {
    windows.forEach((window, index) => {
      this.checkWindow(holder.at(field, index), window, dimension);
      if (dimension?.kind === 'time' && (window.slackMax ?? -1) < 0) this.inheritsSlackMax = true;
    });
  }

  checkShiftStart(place: Place, attribute: Vehicle_Task_Attribute): void {
    const dimension = this.checkQuantity(place, attribute);
    attribute.windows.forEach((window, index) => {
      const own = place.at('windows', index);
      this.checkWindow(own, window, dimension);
      for (const term of ['slackCostCoef', 'tardyCostCoef', 'slackMax', 'tardyMax'] as const) {
        const value = window[term] ?? 0;
        if (value > 0) own.at(term).warn('has no effect, because a shift always starts within its windows', value);
      }
    });
  }

  /** For a field that means something only on the time dimension. */
  checkNeedsTime(holder: Place, field: string, value: number | undefined): void {
    if (value === undefined || this.catalogue.hasTime) return;
    holder.at(field).warn('has no effect, because the model has no time dimension', value);
  }

  /** For a moment on the time dimension. */
  checkTime(holder: Place, field: string, time: number | undefined): void {
    this.checkNeedsTime(holder, field, time);
    if (time === undefined || !fitsFloat(time) || time <= (this.latest?.time ?? 0)) return;
    this.latest = { place: holder.at(field), time };
  }

  /** Call last. */
  warnOfTimeSettings(place: Place, config: InternalDimension | undefined): void {
    if (config === undefined) return;
    if (this.inheritsSlackMax && !config.slackMax) {
      const message =
        'allows no waiting, so arriving before a time window opens is infeasible; raise it to allow slack';
      place.at('slackMax', undefined, config.id).warn(message, 0);
    }
    const unitsPerHour = UNITS_PER_HOUR.get(config.measurementUnit);
    if (this.latest === undefined || unitsPerHour === undefined) return;
    const step = floatStep(this.latest.time);
    const seconds = (step * 3600) / unitsPerHour;
    if (seconds <= COARSEST_SECONDS) return;
    const message =
      `is so far from zero that 32-bit floats lose precision: times this large come in steps of ${figure(seconds)} ` +
      'seconds, in the request and the response. Count time from the start of the plan';
    this.latest.place.warn(message, this.latest.time);
  }

  private checkWindow(place: Place, window: Window, dimension: DimensionEntry | undefined): void {
    place.nonNegative('start', window.start);
    place.nonNegative('end', window.end);
    if (window.end >= 0 && window.start > window.end && fitsFloat(window.start)) {
      place.at('start').error(`must not be after the window's end, ${figure(window.end)}`, window.start);
    }
    place.nonNegative('slackCostCoef', window.slackCostCoef);
    place.nonNegative('tardyCostCoef', window.tardyCostCoef);
    place.finite('slackMax', window.slackMax);
    place.finite('tardyMax', window.tardyMax);
    // Not the end: a huge one is how clients say that there is none.
    if (dimension?.kind === 'time') this.checkTime(place, 'start', window.start);
  }
}

/** Loads may fall, but time and distance never run backwards. */
export function checkAmount(
  holder: Place,
  field: string,
  amount: number | undefined,
  dimension: DimensionEntry | undefined,
): void {
  if (dimension === undefined || dimension.kind === 'capacity') holder.finite(field, amount);
  else holder.nonNegative(field, amount);
}
