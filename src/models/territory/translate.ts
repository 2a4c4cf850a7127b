// A sound model of territories, as one of deliveries over many days: a territory is a vehicle, and a visit a job.
import type { Fault } from '../../base/errors.js';
import type { Spread } from '../../engine/calendar/calendar.js';
import type { Problem } from '../../engine/problem.js';
import type * as periodic from '../../gen/dray/periodic/v1/periodic.js';
import type { Vehicle_Shift, Vehicle_Task } from '../../gen/dray/routing/v1/model.js';
import type { Model, Territory } from '../../gen/dray/territory/v1/territory.js';
import { chargesFor } from '../charges.js';
import { NO_MAP } from '../road-findings.js';

export const TIME = 'time';
const DISTANCE = 'distance';
const CLASS = 'representative';

/** A visit and a territory may have the same id. */
export const [AT_HOME, AT_VISIT] = ['h:', 'v:'];

export function toPeriodicModel({ configuration, visits, territories }: Model): periodic.Model {
  const { timeUnit, timeCoef, timeCostCoef, distanceUnit, distanceCostCoef, weekLength, periodLength } = configuration;
  return {
    dimensions: {
      timeConfig: { id: TIME, measurementUnit: timeUnit, slackMax: 1 },
      distanceConfig: { id: DISTANCE, measurementUnit: distanceUnit },
      capacityDimensions: [],
      weekLength,
      periodLength,
    },
    locations: [
      ...territories.map(({ id, location }) => ({ id: AT_HOME + id, geocode: location, attributes: [] })),
      ...visits.map(({ id, location }) => ({ id: AT_VISIT + id, geocode: location, attributes: [] })),
    ],
    jobs: visits.map(({ id, visitTime, profile, territoryRelations: relation }) => ({
      id,
      dropoffTask: {
        taskId: id,
        locationId: AT_VISIT + id,
        attributes: [{ dimensionId: TIME, quantity: visitTime, windows: [], vehicleIds: [] }],
        tripConstraints: [],
      },
      // The true one waits for the legs to be measured.
      penalty: 1,
      vehicleRelations: relation?.territoryIds.length
        ? { type: relation.type as number, vehicleIds: relation.territoryIds }
        : undefined,
      profile,
    })),
    vehicles: territories.map((it) => ({
      id: it.id,
      classId: CLASS,
      costClassId: CLASS,
      shift: shiftsOf(it),
      capacities: [],
      transitRuleIds: [],
    })),
    vehicleClasses: [
      {
        id: CLASS,
        attributes: [
          { dimensionId: TIME, transitGeneratorId: 'roadnetwork_time', transitCoef: timeCoef },
          { dimensionId: DISTANCE, transitGeneratorId: 'roadnetwork_distance' },
        ],
        transitRuleIds: [],
      },
    ],
    vehicleCostClasses: [
      {
        id: CLASS,
        fixedCost: 0,
        attributes: [
          { dimensionId: TIME, transitCostCoef: timeCostCoef, taskCostCoef: timeCostCoef },
          { dimensionId: DISTANCE, transitCostCoef: distanceCostCoef },
        ],
      },
    ],
    transitRules: [],
    transitGenerators: [],
    taskSequence: [],
    compartments: [],
    compartmentSets: [],
  };
}

function hoursOn({ dailyStartTime: starts, dailyEndTime: ends }: Territory, day: number): [start: number, end: number] {
  return [starts[day % starts.length], ends[day % ends.length]];
}

function shiftsOf(territory: Territory): Vehicle_Shift[] {
  const atHome = (start: number, end: number): Vehicle_Task => ({
    locationId: AT_HOME + territory.id,
    attributes: [{ dimensionId: TIME, windows: [{ start, end }] }],
  });
  return Array.from({ length: Math.max(territory.dailyStartTime.length, territory.dailyEndTime.length) }, (_, day) => {
    const [start, end] = hoursOn(territory, day);
    return { shiftStart: atHome(start, start), shiftEnd: atHome(start, end) };
  });
}

/** One for the days of each territory, and one for the territories together. All are weighted by working time. */
export function spreadsOf({ configuration, territories }: Model): Spread[] {
  const { periodLength, intraTerritoryBalance, interTerritoryBalance } = configuration;
  const days = territories.map((territory, index) =>
    Array.from({ length: periodLength }, (_, day) => {
      const [start, end] = hoursOn(territory, day);
      return { weight: end - start, vehicles: [day * territories.length + index] };
    }),
  );
  const wholes = days.map((own) => ({
    weight: own.reduce((sum, { weight }) => sum + weight, 0),
    vehicles: own.flatMap((it) => it.vehicles),
  }));
  return [
    ...days.map((cells) => ({ factor: intraTerritoryBalance / territories.length, cells })),
    { factor: interTerritoryBalance / periodLength, cells: wholes },
  ].map(({ factor, cells }) => ({ factor, cells: cells.filter(({ weight }) => weight > 0) }));
}

/** Gives each visit a penalty above the cost of any plan, so that serving more always comes first. */
export function withPenalties(problem: Problem, { configuration, visits }: Model): Problem {
  const costs = problem.vehicleTypes[0].dimensions.flatMap(({ layers, transitCost }) =>
    layers.map(({ metric, scale }) => ({ metric, scale: scale * transitCost })),
  );
  const visiting = configuration.timeCostCoef * visits.reduce((sum, { visitTime }) => sum + visitTime, 0);
  // The charge has a margin of thousands, which covers a round of all sites on each day.
  const penalty = chargesFor(costs, problem.locations.length, 1).perOmission + configuration.periodLength * visiting;
  return { ...problem, jobs: problem.jobs.map((job) => ({ ...job, penalty })) };
}

/** Of the warnings about the translation, those that the model's own checks have not given, in its own terms. */
export function retold({ territories, visits }: Model, sequencesPath: string, warning: Fault): Fault[] {
  const { path, message } = warning;
  const [, list, index] = /^model\.(\w+)\[(\d+|\*)]/.exec(path) ?? [];
  if (path === '') return [warning];
  if (path === 'routes')
    return message.includes('afresh') ? [{ path: sequencesPath, message: message.replace(' job', ' visit') }] : [];
  if (list === 'vehicleClasses') return [{ path: '', message: NO_MAP }];
  if (list === 'vehicles') return [{ ...warning, path: `model.territories[${index}].dailyStartTime` }];
  if (list !== 'locations') return [];
  if (index === '*') return [{ path: 'model.visits[*].location', message }];
  const [field, at] =
    Number(index) < territories.length
      ? ['territories', Number(index)]
      : ['visits', Number(index) - territories.length];
  return [
    { ...warning, path: `model.${field}[${at}].location`, id: (field === 'visits' ? visits : territories)[at].id },
  ];
}
