import { Random } from '../../dist/engine/random.js';
import { City, geocodeOf, pickByShare } from './city.js';

const CALENDAR = { weekLength: 5, periodLength: 20 };
const PROFILES = [
  { frequencyType: 'ONCE_A_MONTH', visits: 1, share: 30 },
  { frequencyType: 'EVERY_SECOND_WEEK', visits: 2, share: 25 },
  { frequencyType: 'ONCE_A_WEEK', visits: 4, share: 30 },
  { frequencyType: 'TWICE_A_WEEK', visits: 8, share: 10 },
  { frequencyType: 'THREE_TIMES_A_WEEK', visits: 12, share: 4 },
  { frequencyType: 'FIVE_TIMES_A_WEEK', visits: 20, share: 1 },
];
const WINDOWS = [[], [], [{ start: 480, end: 720 }], [{ start: 720, end: 1020 }]];
/** Each leaves about a fifth of the fleet to spare. */
const VISITS_A_DAY = { van: 20, representative: 11 };

interface Customer {
  readonly id: string;
  readonly geocode: ReturnType<typeof geocodeOf>;
  readonly profile: { readonly frequencyType: string };
  readonly visits: number;
}

function customersOf(city: City, random: Random, length: number): Customer[] {
  return Array.from({ length }, (_, index) => {
    const { frequencyType, visits } = pickByShare(random, PROFILES);
    return { id: `customer-${index + 1}`, geocode: geocodeOf(city.nextSite()), profile: { frequencyType }, visits };
  });
}

function fleetFor(customers: readonly Customer[], visitsADay: number): { length: number } {
  return {
    length: Math.ceil(customers.reduce((sum, { visits }) => sum + visits, 0) / CALENDAR.periodLength / visitsADay),
  };
}

/** As JSON. Four weeks of deliveries that are loaded at one depot, half of them with a morning or an afternoon window. */
export function deliveryDays(count: number, seed: number): object {
  const random = new Random(seed);
  const city = new City(random);
  const customers = customersOf(city, random, count);
  const atDepot = { locationId: 'depot', attributes: [{ dimensionId: 'time', windows: [{ start: 450, end: 1050 }] }] };
  return {
    dimensions: {
      timeConfig: { id: 'time', measurementUnit: 'MINUTES', slackMax: 1e6 },
      distanceConfig: { id: 'distance', measurementUnit: 'KILOMETRES' },
      capacityDimensions: [{ id: 'weight', units: 'kg' }],
      ...CALENDAR,
    },
    locations: [
      { id: 'depot', geocode: geocodeOf(city.depot) },
      ...customers.map(({ id, geocode }) => ({ id, geocode })),
    ],
    jobs: customers.map(({ id, profile }) => {
      const weight = 10 + random.below(70);
      const time = {
        dimensionId: 'time',
        quantity: 8 + random.below(8),
        windows: WINDOWS[random.below(WINDOWS.length)],
      };
      return {
        id,
        profile,
        penalty: 10_000,
        pickupTask: {
          taskId: `load-${id}`,
          locationId: 'depot',
          attributes: [{ dimensionId: 'weight', quantity: weight }],
        },
        dropoffTask: { taskId: id, locationId: id, attributes: [time, { dimensionId: 'weight', quantity: -weight }] },
      };
    }),
    vehicles: Array.from(fleetFor(customers, VISITS_A_DAY.van), (_, index) => ({
      id: `van-${index + 1}`,
      classId: 'van',
      costClassId: 'van',
      shift: [{ shiftStart: atDepot, shiftEnd: atDepot }],
      capacities: [{ dimensionId: 'weight', capacity: 900 }],
    })),
    vehicleClasses: [
      {
        id: 'van',
        attributes: ['time', 'distance'].map((id) => ({ dimensionId: id, transitGeneratorId: `roadnetwork_${id}` })),
      },
    ],
    vehicleCostClasses: [
      {
        id: 'van',
        fixedCost: 40,
        attributes: [
          { dimensionId: 'time', transitCostCoef: 0.3, taskCostCoef: 0.3 },
          { dimensionId: 'distance', transitCostCoef: 0.4 },
        ],
      },
    ],
  };
}

/** As JSON. The same kind of customers, with representatives who live among them. */
export function territories(count: number, seed: number): object {
  const random = new Random(seed);
  const city = new City(random);
  const customers = customersOf(city, random, count);
  return {
    configuration: CALENDAR,
    visits: customers.map(({ id, geocode, profile }) => ({
      id,
      location: geocode,
      visitTime: 15 + 5 * random.below(5),
      profile,
    })),
    territories: Array.from(fleetFor(customers, VISITS_A_DAY.representative), (_, index) => ({
      id: `rep-${index + 1}`,
      dailyStartTime: [510],
      dailyEndTime: [1020],
      location: geocodeOf(city.nextSite()),
    })),
  };
}
