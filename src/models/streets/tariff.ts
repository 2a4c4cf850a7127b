import { Configuration_eMeasurementUnit as Unit, type Configuration } from '../../gen/dray/streets/v1/streets.js';
import { Weighing } from '../../roads/blocks/weighing.js';

export const SECONDS_PER_UNIT: ReadonlyMap<Unit, number> = new Map([
  [Unit.SECONDS, 1],
  [Unit.MINUTES, 60],
  [Unit.HOURS, 3600],
  [Unit.DAYS, 86_400],
]);

export const METRES_PER_UNIT: ReadonlyMap<Unit, number> = new Map([
  [Unit.KILOMETRES, 1000],
  [Unit.MILES, 1609.344],
]);

/** Turns what the roads measure into a sound configuration's units. */
export class Tariff {
  readonly weighing: Weighing;
  /** After `timeCoef`. */
  readonly timePerSecond: number;
  readonly timePrice: number;
  readonly distancePrice: number;
  private readonly distancePerMetre: number;

  constructor({ timeUnit, timeCoef, timeCostCoef, distanceUnit, distanceCostCoef }: Configuration) {
    this.timePerSecond = timeCoef / SECONDS_PER_UNIT.get(timeUnit)!;
    this.distancePerMetre = 1 / METRES_PER_UNIT.get(distanceUnit)!;
    this.timePrice = timeCostCoef;
    this.distancePrice = distanceCostCoef;
    this.weighing = new Weighing(timeCostCoef * this.timePerSecond, distanceCostCoef * this.distancePerMetre);
  }

  time(weight: number): number {
    return this.weighing.seconds(weight) * this.timePerSecond;
  }

  distance(weight: number): number {
    return this.weighing.metres(weight) * this.distancePerMetre;
  }
}
