import { Random } from '../../dist/engine/random.js';
import { addresses } from '../roads/addresses.js';

/** One vehicle for so many bins leaves the fleet about a fifth of its time to spare on a city's streets. */
const BINS_PER_VEHICLE = 800;

/** Bins all over a map, one dump and one yard. A shift is eight hours, and fills a vehicle two or three times. */
export function kerbsideRound(map: SharedArrayBuffer, count: number, collectionSide: string, seed: number): object {
  const random = new Random(seed);
  const [dump, yard, ...bins] = addresses(map, count + 2, seed);
  return {
    configuration: {
      timeUnit: 'MINUTES',
      timeCoef: 1,
      timeCostCoef: 1,
      distanceUnit: 'KILOMETRES',
      distanceCostCoef: 1,
      drivingSide: 'LEFT',
      collectionSide,
    },
    collections: bins.map((location, i) => ({
      id: `bin-${i + 1}`,
      location,
      stopTime: 0.25,
      quantity: 10 + random.below(41),
      offloadSiteId: 'dump',
    })),
    offloadSites: [{ id: 'dump', location: dump, fixedOffloadTime: 10, offloadTimePerQuantity: 0.001 }],
    vehicles: Array.from({ length: Math.ceil(count / BINS_PER_VEHICLE) + 2 }, (_, i) => ({
      id: `lorry-${i + 1}`,
      startLocation: yard,
      endLocation: yard,
      startTime: 360,
      endTime: 840,
      capacity: 8000,
    })),
  };
}
