import { Random } from '../../dist/engine/random.js';
import { MeasurementUnit, type Job, type Location, type Model } from '../../dist/index.js';
import { City, geocodeOf, type Site } from './city.js';
import { DEPOT, richFleet } from './rich-fleet.js';
import { drawOrder } from './rich-orders.js';

const RELOAD_MINUTES = 15;
const PARKING_MINUTES = 2;

function location(id: string, site: Site, minutes: number): Location {
  return {
    id,
    geocode: geocodeOf(site),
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
