import type { Random } from '../../dist/engine/random.js';
import type { Job, Job_Task_Attribute, Window } from '../../dist/gen/dray/routing/v1/model.js';
import { CompartmentRelationType } from '../../dist/index.js';
import { between, pickByShare } from './city.js';
import { CHILLERS, DEPOT, during, type Range } from './rich-fleet.js';

interface Customer {
  readonly name: string;
  readonly share: number;
  readonly kg: Range;
  readonly litresPerKg: Range;
  readonly chilledShare: number;
  /** A customer keeps one of these timetables, each a list of windows in hours of the day. */
  readonly timetables: readonly (readonly Range[])[];
  /** Absent, the windows are hard. */
  readonly lateness?: Pick<Window, 'tardyMax' | 'tardyCostCoef'>;
}

// prettier-ignore
const CUSTOMERS: readonly Customer[] = [
  { name: 'cafe', share: 4, kg: [10, 60], litresPerKg: [3, 8], chilledShare: 0.4,
    timetables: [[[7, 11]], [[8, 11.5], [14.5, 17]]], lateness: { tardyMax: 30, tardyCostCoef: 0.5 } },
  { name: 'shop', share: 5, kg: [30, 160], litresPerKg: [3, 10], chilledShare: 0.25,
    timetables: [[[8, 17]], [[8, 13]], [[12, 17]], [[8, 12], [14, 17]]], lateness: { tardyMax: 45, tardyCostCoef: 0.3 } },
  { name: 'pub', share: 2, kg: [80, 280], litresPerKg: [1.5, 3], chilledShare: 0,
    timetables: [[[9, 12]], [[9, 11.5], [14.5, 17]]] },
  { name: 'school', share: 1, kg: [60, 200], litresPerKg: [3, 6], chilledShare: 0.3,
    timetables: [[[7, 8.25], [9.25, 11.5], [13.5, 14.75]]] },
  { name: 'home', share: 4, kg: [5, 40], litresPerKg: [5, 14], chilledShare: 0.3,
    timetables: [[[8, 10]], [[10, 12]], [[12, 14]], [[14, 16]]], lateness: { tardyMax: 20, tardyCostCoef: 1 } },
];

/** Far above the cost of sending a vehicle out for one order. */
const PENALTY = 2000;

/** An order that is loaded at the depot. The draws are the same with and without compartments. */
export function drawOrder(random: Random, locationId: string, hasCompartments: boolean): Job {
  const customer = pickByShare(random, CUSTOMERS);
  const [lightest, heaviest] = customer.kg;
  const kg = Math.round(lightest + (heaviest - lightest) * random.next() ** 2);
  const litres = Math.round(kg * between(random, ...customer.litresPerKg));
  const timetable = customer.timetables[random.below(customer.timetables.length)];
  const windows = timetable.map((hours) => ({ ...during(hours), ...customer.lateness }));
  const isChilled = random.chance(customer.chilledShare);

  const id = `${customer.name}-at-${locationId}`;
  const load = (sign: number): Job_Task_Attribute[] => [
    { dimensionId: 'weight', quantity: sign * kg, windows: [], vehicleIds: [] },
    { dimensionId: 'volume', quantity: sign * litres, windows: [], vehicleIds: [] },
  ];
  const unloading = { dimensionId: 'time', quantity: 4 + Math.round(kg / 30), windows, vehicleIds: [] };
  const job: Job = {
    id,
    penalty: PENALTY,
    pickupTask: { taskId: `load-${id}`, locationId: DEPOT, attributes: load(1), tripConstraints: [] },
    dropoffTask: { taskId: `drop-${id}`, locationId, attributes: [unloading, ...load(-1)], tripConstraints: [] },
  };
  if (hasCompartments) {
    const type = isChilled ? CompartmentRelationType.INCLUSIVE : CompartmentRelationType.EXCLUSIVE;
    job.compartmentRelations = { type, compartmentIds: [...CHILLERS] };
  }
  return job;
}
