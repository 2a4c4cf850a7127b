import { Random } from '../../dist/engine/random.js';
import { MeasurementUnit, type Job, type Location, type Model } from '../../dist/index.js';
import { City, type Site } from './city.js';
import { DEPOT, richFleet } from './rich-fleet.js';
import { drawOrder } from './rich-orders.js';

const CENTRE = { longitude: -1.55, latitude: 53.8 };
const KM_PER_DEGREE = { longitude: 65.7, latitude: 111.2 };
const RELOAD_MINUTES = 15;
const PARKING_MINUTES = 2;

function location(id: string, { x, y }: Site, minutes: number): Location {
  const degrees = (axis: keyof typeof CENTRE, km: number): number =>
    Number((CENTRE[axis] + km / KM_PER_DEGREE[axis]).toFixed(5));
  return {
    id,
    geocode: { longitude: degrees('longitude', x), latitude: degrees('latitude', y) },
    attributes: [{ dimensionId: 'time', quantity: minutes, arrivalWindows: [], departureWindows: [] }],
  };
}

/** A wholesaler's day in a made-up city. With the same seed, a larger model begins with the jobs of a smaller one. */
export function richModel(jobCount: number, seed: number, hasCompartments: boolean): Model {
  const random = new Random(seed);
  const city = new City(random);
  const locations = [location(DEPOT, city.depot, RELOAD_MINUTES)];
  const jobs: Job[] = [];
  for (let number = 1; number <= jobCount; number++) {
    locations.push(location(`site-${number}`, city.nextSite(), PARKING_MINUTES));
    jobs.push(drawOrder(random, `site-${number}`, hasCompartments));
  }
  return {
    dimensions: {
      timeConfig: { id: 'time', measurementUnit: MeasurementUnit.MINUTES, slackMax: 24 * 60 },
      distanceConfig: { id: 'distance', measurementUnit: MeasurementUnit.KILOMETRES },
      capacityDimensions: [
        { id: 'weight', units: 'kg' },
        { id: 'volume', units: 'litres' },
      ],
    },
    locations,
    jobs,
    ...richFleet(jobCount, hasCompartments),
    transitGenerators: [],
    taskSequence: [],
  };
}
