import { remembered } from '../../../base/memo.js';
import type { Commitment, ShiftStop, VehicleType } from '../../../engine/problem.js';
import type { Vehicle_Task } from '../../../gen/dray/routing/v1/model.js';
import type { RoutingInput } from '../input.js';
import type { AttributeCompiler } from './attributes.js';
import { BreakCompiler, type BreakRota } from './breaks.js';
import { ClassCompiler } from './classes.js';
import { compileCapacities, compileCompartmentSets } from './compartments.js';
import { Interner, type Interned } from './interner.js';
import type { Work } from './work.js';

export interface Fleet {
  readonly types: readonly VehicleType[];
  /** The next two are by the engine's vehicle. */
  readonly typeOf: readonly number[];
  readonly breakNames: readonly BreakRota['names'][];
}

/** Vehicles share a type whenever their parts have the same content, whatever ids those parts go by. */
export function compileFleet(
  { catalogue, layers }: RoutingInput,
  attributes: AttributeCompiler,
  work: Work,
  commitments: ReadonlyMap<number, Commitment>,
): Fleet {
  const classes = new ClassCompiler(catalogue, layers);
  const breaks = new BreakCompiler(catalogue);
  const compartmentSets = compileCompartmentSets(catalogue);
  const shiftStops = new Interner<ShiftStop>();
  const shiftStop = (stop: Vehicle_Task): Interned<ShiftStop> =>
    shiftStops.intern({
      location: catalogue.locations.indexOf(stop.locationId),
      demands: attributes.demands(stop.attributes),
    });

  const types: VehicleType[] = [];
  const typeByParts = new Map<string, number>();
  const breakNames: BreakRota['names'][] = [];
  const sharedDimensions = new Map<string, VehicleType['dimensions']>();
  const { items: vehicles } = catalogue.vehicles;
  const typeOf = Array.from({ length: catalogue.days * vehicles.length }, (_, engineVehicle) => {
    const [day, v] = [catalogue.dayOf(engineVehicle), engineVehicle % vehicles.length];
    const [vehicle, shifts] = [vehicles[v], catalogue.shiftsOf(v)];
    const shift = shifts[day % shifts.length];
    const vehicleClass = catalogue.classes.items[catalogue.classes.indexOf(vehicle.classId)];
    if (!shift?.shiftStart) throw new Error('Only a valid request can be compiled.');
    const start = shiftStop(shift.shiftStart);
    const end = shift.shiftEnd && shiftStop(shift.shiftEnd);
    const paces = classes.paces(vehicle.classId);
    const tariff = classes.tariff(vehicle.costClassId);
    const { triggers, names } = breaks.rota(
      vehicle.transitRuleIds.length > 0 ? vehicle.transitRuleIds : vehicleClass.transitRuleIds,
    );
    const compartments = compartmentSets.get(vehicle.compartmentSetId || vehicleClass.compartmentSetId || '');
    const capacities = compileCapacities(catalogue, vehicle.capacities);
    const maxDuration = catalogue.hasTime ? (vehicle.maxDuration ?? Infinity) : Infinity;
    const commitment = commitments.get(v);
    breakNames.push(names);

    const terms = [paces.serial, tariff.serial, triggers.serial, ...capacities, work.fleet.groupOf(v)].join();
    const isUnique = commitment !== undefined || catalogue.roster?.isOwned;
    const parts = [terms, start.serial, end?.serial, compartments?.serial, maxDuration, day, isUnique && v].join();
    return remembered(typeByParts, parts, () => {
      types.push({
        start: start.value,
        end: end?.value,
        fixedCost: tariff.value.fixedCost,
        maxDuration,
        dimensions: remembered(sharedDimensions, terms, () =>
          capacities.map((capacity, d) => {
            const { layers: transit, taskCoef, locationCoef } = paces.value[d];
            const { transitCost, taskCost, locationCost, slackCost, tardyCost } = tariff.value.prices[d];
            return {
              layers: transit,
              taskCoef,
              locationCoef,
              capacity,
              transitCost,
              taskCost,
              locationCost,
              slackCost,
              tardyCost,
              triggers: triggers.value[d],
            };
          }),
        ),
        taskOverrides: work.taskOverrides.of(v),
        locationOverrides: work.locationOverrides.of(v),
        compartments: compartments?.value,
        commitment,
      });
      return types.length - 1;
    });
  });
  return { types, typeOf, breakNames };
}
