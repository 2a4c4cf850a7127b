import { periodicSchemas, territorySchemas } from '../../src/schema/periodic.js';
import { randomRequest } from '../support/random-model.js';
import { Random } from '../support/random.js';
import { atKm, shift } from './support.js';

function randomCalendar(random: Random, longest: number) {
  const weekLength = random.integer(1, Math.min(4, longest));
  const periodLength = weekLength * random.pick([1, 2, 4].filter((weeks) => weeks * weekLength <= longest));
  const days = Array.from({ length: periodLength }, (_, day) => day);
  const profile = () => {
    if (random.chance(0.7)) return { frequencyType: random.integer(8 - weekLength, 9) };
    const visits = random.integer(1, Math.min(3, periodLength));
    const cycles = [0, 1, 2].map(() => random.shuffled(days).slice(0, visits));
    return {
      frequencyType: 0,
      allowableCycles: cycles.map((own) => ({ visitProfile: days.map((day) => own.includes(day)) })),
    };
  };
  return { lengths: { weekLength, periodLength }, profile };
}

/** A random routing model, with any of its features, over several days. Vehicles borrow each other's shifts, and have days off. */
export function randomDeliveries(seed: number, jobs: number, longest = 12, vehicles?: number): any {
  const random = new Random(seed);
  const { lengths, profile } = randomCalendar(random, longest);
  const model = randomRequest(seed, { jobs, vehicles }).model!;
  const shiftsFor = (own: any) => {
    const length = random.pick([1, lengths.weekLength, lengths.periodLength]);
    const isOff = () => length > 1 && random.chance(0.15);
    return Array.from({ length }, () =>
      isOff() ? shift(100, 100, own.shiftStart.locationId) : random.pick([own, own, random.pick(model.vehicles).shift]),
    );
  };
  return periodicSchemas.model.fromJson({
    ...model,
    dimensions: { ...model.dimensions, ...lengths },
    jobs: model.jobs.map((job) => ({ ...job, penalty: job.penalty * 2, profile: profile() })),
    vehicles: model.vehicles.map((vehicle) => ({ ...vehicle, shift: shiftsFor(vehicle.shift) })),
  });
}

export function randomTerritories(seed: number, visits: number, longest = 12): any {
  const random = new Random(seed);
  const { lengths, profile } = randomCalendar(random, longest);
  const ids = ['north', 'south', 'east'].slice(0, random.integer(1, 3));
  const daily = (draw: () => number) => Array.from({ length: random.pick([1, lengths.periodLength]) }, draw);
  const coefficients = [
    'timeCoef',
    'timeCostCoef',
    'distanceCostCoef',
    'intraTerritoryBalance',
    'interTerritoryBalance',
  ];
  return territorySchemas.model.fromJson({
    configuration: {
      ...lengths,
      ...Object.fromEntries(coefficients.map((name) => [name, random.pick([0, 0.5, 1, 1, 2])])),
    },
    visits: Array.from({ length: visits }, (_, at) => ({
      id: `visit ${at}`,
      location: atKm(random.integer(-20, 20)),
      visitTime: random.integer(5, 60),
      profile: profile(),
      territoryRelations: random.chance(0.2)
        ? { type: random.integer(0, 1), territoryIds: [random.pick(ids)] }
        : undefined,
    })),
    territories: ids.map((id) => ({
      id,
      location: atKm(random.integer(-15, 15)),
      dailyStartTime: daily(() => random.pick([400, 480])),
      dailyEndTime: daily(() => random.pick([480, 700, 900, 900])),
    })),
  });
}
