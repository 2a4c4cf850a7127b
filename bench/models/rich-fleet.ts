import type {
  CompartmentSet_GroupLimit,
  Model,
  Vehicle,
  VehicleClass,
  VehicleCostClass,
  Vehicle_Capacity,
  Vehicle_Task,
  Window,
} from '../../dist/gen/dray/routing/v1/model.js';

export type Range = readonly [from: number, to: number];
type Room = readonly [kg: number, litres: number];

interface VehicleKind {
  readonly id: string;
  readonly jobsPerVehicle: number;
  readonly room: Room;
  readonly kmPerHour: number;
  /** How much longer than a van it takes to park and to load. */
  readonly locationCoef: number;
  readonly costPerDay: number;
  readonly costPerKm: number;
  readonly compartments: Readonly<Record<string, Room>>;
  readonly weightLimit: Pick<CompartmentSet_GroupLimit, 'compartmentIds' | 'coefficients' | 'limit'>;
}

export const DEPOT = 'depot';
export const CHILLERS = ['van-chiller', 'lorry-chiller'] as const;

/** Roads are longer than the straight line by about this much. */
const DETOUR = 1.3;
const WAGE_PER_MINUTE = 0.25;
const START_HOURS: Range = [6, 9];
const END_HOURS: Range = [6, 17.5];
const OVERTIME = { tardyMax: 60, tardyCostCoef: 0.2 };

// prettier-ignore
const KINDS: readonly VehicleKind[] = [
  { id: 'van', jobsPerVehicle: 36, room: [1000, 6000], kmPerHour: 32, locationCoef: 1, costPerDay: 60, costPerKm: 0.3,
    compartments: { 'van-chiller': [350, 2000], 'van-hold': [850, 4500] },
    // The rear axle.
    weightLimit: { compartmentIds: ['van-chiller', 'van-hold'], coefficients: [0.3, 0.8], limit: 680 } },
  { id: 'lorry', jobsPerVehicle: 100, room: [2600, 14_000], kmPerHour: 26, locationCoef: 1.5, costPerDay: 130, costPerKm: 0.55,
    compartments: { 'lorry-chiller': [700, 4000], 'lorry-low': [1500, 6000], 'lorry-top': [800, 5000] },
    // The top deck may outweigh the lower one only by a little.
    weightLimit: { compartmentIds: ['lorry-top', 'lorry-low'], coefficients: [1, -1], limit: 200 } },
  { id: 'electric', jobsPerVehicle: 80, room: [600, 3800], kmPerHour: 32, locationCoef: 1, costPerDay: 45, costPerKm: 0.1,
    compartments: { 'electric-front': [350, 2000], 'electric-rear': [350, 2000] },
    // The rear axle.
    weightLimit: { compartmentIds: ['electric-front', 'electric-rear'], coefficients: [0.4, 0.9], limit: 380 } },
];

export function during([from, to]: Range): Window {
  return { start: from * 60, end: to * 60 };
}

function capacities([kg, litres]: Room): Vehicle_Capacity[] {
  return [
    { dimensionId: 'weight', capacity: kg },
    { dimensionId: 'volume', capacity: litres },
  ];
}

function atDepot(window: Window): Vehicle_Task {
  return { locationId: DEPOT, attributes: [{ dimensionId: 'time', windows: [window] }] };
}

function vehicles({ id, jobsPerVehicle, room }: VehicleKind, jobs: number): Vehicle[] {
  return Array.from({ length: Math.ceil(jobs / jobsPerVehicle) }, (_, index) => ({
    id: `${id}-${index + 1}`,
    classId: id,
    costClassId: id,
    shift: { shiftStart: atDepot(during(START_HOURS)), shiftEnd: atDepot({ ...during(END_HOURS), ...OVERTIME }) },
    capacities: capacities(room),
    transitRuleIds: [],
  }));
}

function vehicleClass({ id, kmPerHour, locationCoef }: VehicleKind, hasCompartments: boolean): VehicleClass {
  const transitGeneratorId = 'haversine_distance';
  return {
    id,
    attributes: [
      { dimensionId: 'time', transitGeneratorId, transitCoef: (DETOUR * 60) / kmPerHour, locationCoef },
      { dimensionId: 'distance', transitGeneratorId, transitCoef: DETOUR },
    ],
    transitRuleIds: ['lunch'],
    compartmentSetId: hasCompartments ? id : undefined,
  };
}

function costClass({ id, costPerDay, costPerKm }: VehicleKind): VehicleCostClass {
  const wage = WAGE_PER_MINUTE;
  return {
    id,
    fixedCost: costPerDay,
    attributes: [
      { dimensionId: 'time', transitCostCoef: wage, taskCostCoef: wage, locationCostCoef: wage, slackCostCoef: wage },
      { dimensionId: 'distance', transitCostCoef: costPerKm },
    ],
  };
}

type Fleet = Pick<
  Model,
  'vehicles' | 'vehicleClasses' | 'vehicleCostClasses' | 'transitRules' | 'compartments' | 'compartmentSets'
>;

/** Enough vehicles for this many orders, with some to spare. A day has time for several loads, so reloading pays. */
export function richFleet(jobs: number, hasCompartments: boolean): Fleet {
  const divided = hasCompartments ? KINDS : [];
  const lunch = { value: 12 * 60, quantity: 30 };
  return {
    vehicles: KINDS.flatMap((kind) => vehicles(kind, jobs)),
    vehicleClasses: KINDS.map((kind) => vehicleClass(kind, hasCompartments)),
    vehicleCostClasses: KINDS.map(costClass),
    transitRules: [{ id: 'lunch', dimensionId: 'time', ruleIdPrefix: 'lunch-', triggers: [lunch] }],
    compartments: divided.flatMap(({ compartments }) =>
      Object.entries(compartments).map(([id, room]) => ({ id, capacities: capacities(room) })),
    ),
    compartmentSets: divided.map(({ id, compartments, weightLimit }) => ({
      id,
      compartmentIds: Object.keys(compartments),
      groupLimits: [{ ...weightLimit, dimensionId: 'weight' }],
    })),
  };
}
