import { remembered } from '../../../base/memo.js';
import type { Partition } from './partition.js';

/**
 * Compiles the attributes of tasks, or of locations, some of which name vehicles. A vehicle for which they come out
 * differently from the rest gets an override, and so cannot share a type with a vehicle that lacks the same one.
 */
export class Overrides<Attribute, Compiled> {
  private readonly byVehicle = new Map<number, Map<number, Compiled>>();
  private readonly none: ReadonlyMap<number, Compiled> = new Map();

  constructor(
    private readonly fleet: Partition,
    private readonly compileAttributes: (attributes: readonly Attribute[]) => Compiled,
    /** Undefined for an attribute that applies to all. */
    private readonly vehiclesOf: (attribute: Attribute) => Iterable<number> | undefined,
  ) {}

  of(vehicle: number): ReadonlyMap<number, Compiled> {
    return this.byVehicle.get(vehicle) ?? this.none;
  }

  /** Returns what holds for the vehicles that no attribute names. */
  compile(owner: number, attributes: readonly Attribute[]): Compiled {
    if (attributes.every((attribute) => !this.vehiclesOf(attribute))) return this.compileAttributes(attributes);

    const general: number[] = [];
    const naming = new Map<number, number[]>();
    attributes.forEach((attribute, position) => {
      const vehicles = this.vehiclesOf(attribute);
      if (vehicles === undefined) general.push(position);
      else for (const vehicle of vehicles) remembered(naming, vehicle, () => []).push(position);
    });

    const byContent = new Map<string, { compiled: Compiled; vehicles: number[] }>();
    const outcomeWith = (own: readonly number[]): { compiled: Compiled; vehicles: number[] } => {
      const positions = [...general, ...own].sort((a, b) => a - b);
      const compiled = this.compileAttributes(positions.map((position) => attributes[position]));
      return remembered(byContent, JSON.stringify(compiled), () => ({ compiled, vehicles: [] }));
    };
    const usual = outcomeWith([]);
    const byPositions = new Map<string, typeof usual>();
    for (const [vehicle, own] of naming) {
      remembered(byPositions, own.join(), () => outcomeWith(own)).vehicles.push(vehicle);
    }

    for (const { compiled, vehicles } of byContent.values()) {
      if (compiled === usual.compiled) continue;
      this.fleet.separate(vehicles);
      for (const vehicle of vehicles) remembered(this.byVehicle, vehicle, () => new Map()).set(owner, compiled);
    }
    return usual.compiled;
  }
}
