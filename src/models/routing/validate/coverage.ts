import { remembered } from '../../../base/memo.js';
import { NONE, type Metric } from '../../../engine/problem.js';
import type { VehicleClass } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import { warnOfStrayGeocodes } from '../../stray-geocodes.js';
import { counted, listed, quote } from '../../wording.js';
import type { DimensionEntry } from '../catalogue.js';
import type { RoutingInput } from '../input.js';
import { findGaps, holdsAllPairsWith, type Gaps, type Roles } from './gaps.js';
import { isSquare } from './generators.js';
import { checkCoordinates } from './geography.js';
import { RoleFinder } from './roles.js';

/** Checks that every leg which a vehicle could drive has a value, and that the coordinates behind them make sense. */
export function checkCoverage(model: Place, input: RoutingInput): void {
  new Coverage(model, input).check();
}

class Coverage {
  private readonly finder: RoleFinder;
  private readonly fleetRoles: Roles;
  private readonly coversFleetByKey = new Map<string, boolean>();
  /** The locations to which a leg has no value for want of a coordinate. */
  private readonly lacking = { geocode: new Set<number>(), point: new Set<number>() };
  private usesGeocodes = false;

  constructor(
    private readonly model: Place,
    private readonly input: RoutingInput,
  ) {
    this.finder = new RoleFinder(input);
    this.fleetRoles = this.finder.ofFleet();
  }

  check(): void {
    const { catalogue, layers } = this.input;
    const vehiclesByClass = new Map<number, Set<number>>();
    catalogue.vehicles.items.forEach(({ classId }, vehicle) => {
      remembered(vehiclesByClass, catalogue.classes.indexOf(classId), () => new Set()).add(vehicle);
    });
    vehiclesByClass.delete(NONE);

    // Each class with gaps takes a pass over its tables, and once the log is full there is nothing more to tell.
    let classesLeft = this.model.review.errors.mostPerField;
    for (const [index, vehicles] of vehiclesByClass) {
      if (this.checkClass(index, vehicles) || --classesLeft > 0) continue;
      this.model.at('vehicleClasses').error('has so many classes with missing legs that the rest were not checked');
      break;
    }
    checkCoordinates(this.model, catalogue.locations, this.lacking);
    if (!this.usesGeocodes) return;
    const isSurveyed = [...vehiclesByClass.keys()].some(
      (it) => layers.profilesOf(catalogue.classes.items[it]).length > 0,
    );
    const placeOf = (location: number): Place =>
      this.model.at('locations', location, catalogue.locations.ids[location]).at('geocode');
    warnOfStrayGeocodes(placeOf, layers.greatCircle(), [...this.fleetRoles.keys()], isSurveyed);
  }

  /** Returns whether it has all its legs. */
  private checkClass(index: number, vehicles: ReadonlySet<number>): boolean {
    const { catalogue, layers } = this.input;
    const vehicleClass = catalogue.classes.items[index];
    let isWhole = true;
    for (const dimension of catalogue.dimensions.items) {
      const metrics = layers.ofClass(vehicleClass, dimension).map(({ metric }) => metric);
      const computed = metrics.findLast(({ kind }) => kind === 'planar' || kind === 'greatCircle');
      this.usesGeocodes ||= metrics.some(({ kind }) => kind === 'greatCircle');
      if (metrics.length === 0 || (dimension.kind === 'capacity' && !computed)) continue;
      if (this.hasFaultyGenerator(vehicleClass, dimension)) continue;
      if (metrics.some((metric) => this.coversFleet([metric])) || this.coversFleet(metrics)) continue;

      const gaps = findGaps(metrics, this.finder.ofVehicles(vehicles), catalogue.locations.ids.length);
      if (gaps === undefined) continue;
      isWhole = false;
      if (computed) this.blameLocations(computed, gaps);
      else this.blameClass(index, dimension, gaps);
    }
    return isWhole;
  }

  /** Such a fault is reported already, and every leg that it would have given would only repeat it. */
  private hasFaultyGenerator({ attributes }: VehicleClass, dimension: DimensionEntry): boolean {
    const { catalogue, layers, uploads } = this.input;
    return attributes.some(({ dimensionId, transitGeneratorId: id }) => {
      if (dimensionId !== dimension.id || !id || layers.builtIn(id, dimension.kind)) return false;
      const generator = catalogue.generators.find(id);
      if (generator === undefined || (generator.requestId && !uploads.has(generator.requestId))) return true;
      return generator.matrix !== undefined && !isSquare(generator.matrix);
    });
  }

  /** The usual case, settled once for all the classes that read the same values. */
  private coversFleet(metrics: readonly Metric[]): boolean {
    const { catalogue, layers } = this.input;
    const key = metrics.map((metric) => layers.serialOf(metric)).join();
    const covers = (): boolean => !findGaps(metrics, this.fleetRoles, catalogue.locations.ids.length);
    return remembered(this.coversFleetByKey, key, covers);
  }

  private blameLocations(computed: Metric, { ends }: Gaps): void {
    const lacking = computed.kind === 'planar' ? this.lacking.point : this.lacking.geocode;
    for (const location of ends) if (!holdsAllPairsWith(computed, location)) lacking.add(location);
  }

  private blameClass(index: number, dimension: DimensionEntry, { count, needed, examples }: Gaps): void {
    const { classes, locations } = this.input.catalogue;
    const { id, attributes } = classes.items[index];
    const top = attributes.findLastIndex((layer) => layer.dimensionId === dimension.id && layer.transitGeneratorId);
    const legs = examples.map(([from, to]) => `${quote(locations.ids[from])} → ${quote(locations.ids[to])}`);
    const message =
      `is missing ${count} of the ${counted(needed, `${dimension.kind} value`)} needed, ` +
      `one for each leg that a vehicle of this class could drive: ${listed(legs, count)}`;
    const place = this.model.at('vehicleClasses', index, id).at('attributes', top).at('transitGeneratorId');
    place.error(message, attributes[top].transitGeneratorId);
  }
}
