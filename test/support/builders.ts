// Short ways to write routing messages. Each builder returns a whole message, and passes on any field that it has no
// shorthand for. What a test leaves unsaid comes from one small world, which `model` describes.

import type {
  CompartmentSet,
  Job,
  Job_Task,
  Location,
  Model,
  TaskSequence,
  TransitGenerator,
  TransitRule,
  Vehicle,
  VehicleClass,
  VehicleCostClass,
  Window,
} from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { Relation, SolveType, Unit } from './wire-values.js';

/** `[start, end]`, then any limits and prices of the window's own. */
export type Span = [start: number, end: number, terms?: Partial<Window>];

export function windows(spans: Span[] = []): Window[] {
  return spans.map(([start, end, terms]) => ({ start, end, ...terms }));
}

export function taskAttribute(dimensionId: string, { quantity, windows: spans, vehicleIds = [] }: any = {}) {
  return { dimensionId, quantity, windows: windows(spans), vehicleIds };
}

export function locationAttribute(dimensionId: string, { arrival, departure, ...rest }: any = {}) {
  return { dimensionId, arrivalWindows: windows(arrival), departureWindows: windows(departure), ...rest };
}

export function location(id: string, fields: Partial<Location> = {}): Location {
  return { id, attributes: [], ...fields };
}

/** `time` and `load` are quantities on those dimensions, and `windows` are on time. */
export function task(taskId: string, locationId: string, fields: any = {}): Job_Task {
  const { time, windows: spans, load, attributes = [], ...rest } = fields;
  const onTime = time === undefined && !spans ? [] : [taskAttribute('time', { quantity: time, windows: spans })];
  const onLoad = load === undefined ? [] : [taskAttribute('load', { quantity: load })];
  return { taskId, locationId, attributes: [...onTime, ...onLoad, ...attributes], tripConstraints: [], ...rest };
}

/** A job of one dropoff task, which shares its id. Takes the fields of both. */
export function single(id: string, locationId: string, fields: any = {}): Job {
  const { penalty = 1000, vehicleRelations, compartmentRelations, ...taskFields } = fields;
  return { id, dropoffTask: task(id, locationId, taskFields), penalty, vehicleRelations, compartmentRelations };
}

/** Job `id` carries `load` from its task `p<id>` to its task `d<id>`; `pickup` and `dropoff` add to those. */
export function pair(id: string, from: string, to: string, fields: any = {}): Job {
  const { load, pickup, dropoff, penalty = 1000, ...rest } = fields;
  return {
    id,
    pickupTask: task(`p${id}`, from, { load, ...pickup }),
    dropoffTask: task(`d${id}`, to, { load: load === undefined ? undefined : -load, ...dropoff }),
    penalty,
    ...rest,
  };
}

type IdField = 'vehicleIds' | 'taskIds' | 'compartmentIds';

/** An inclusive relation, as in `only('vehicleIds', 'v')`. */
export function only(field: IdField, ...ids: string[]): any {
  return { type: Relation.inclusive, [field]: ids };
}

export function except(field: IdField, ...ids: string[]): any {
  return { type: Relation.exclusive, [field]: ids };
}

/** Leaves D at 0 and returns there, with room for a load of 10. `end: null` leaves the route open. */
export function vehicle(id: string, fields: any = {}): Vehicle {
  const { start = 'D', end = start, capacity = 10, startWindows = [[0, 0]], endWindows = [], ...others } = fields;
  const { startAttributes = [], endAttributes = [], ...rest } = others;
  const shiftTask = (locationId: string, spans: Span[], more: any[]) => ({
    locationId,
    attributes: [...(spans.length > 0 ? [taskAttribute('time', { windows: spans })] : []), ...more].map(
      ({ vehicleIds: _unused, ...attribute }) => attribute,
    ),
  });
  return {
    id,
    classId: 'class',
    costClassId: 'costs',
    shift: {
      shiftStart: shiftTask(start, startWindows, startAttributes),
      shiftEnd: end === null ? undefined : shiftTask(end, endWindows, endAttributes),
    },
    capacities: [{ dimensionId: 'load', capacity }],
    transitRuleIds: [],
    ...rest,
  };
}

/** Takes time and distance from the generator `legs`. `time`, `distance` and `load` add to those attributes. */
export function vehicleClass(id: string, fields: any = {}): VehicleClass {
  const { time, distance, load, layers = [], ...rest } = fields;
  const attributes = [
    { dimensionId: 'time', transitGeneratorId: 'legs', ...time },
    { dimensionId: 'distance', transitGeneratorId: 'legs', ...distance },
    ...(load ? [{ dimensionId: 'load', ...load }] : []),
    ...layers,
  ];
  return { id, attributes, transitRuleIds: [], ...rest };
}

/** Costs 100, and 1 for each unit of distance. `time`, `distance` and `load` hold further coefficients. */
export function costClass(id: string, { fixedCost = 100, time, distance, load, layers = [] }: any = {}) {
  const attributes = [
    ...(time ? [{ dimensionId: 'time', ...time }] : []),
    { dimensionId: 'distance', transitCostCoef: 1, ...distance },
    ...(load ? [{ dimensionId: 'load', ...load }] : []),
    ...layers,
  ];
  return { id, fixedCost, attributes } satisfies VehicleCostClass;
}

/** A key `A-B` gives a value to both directions, and `A>B` to one. */
export function transitSet(id: string, legs: Record<string, number>): TransitGenerator {
  const transits = Object.entries(legs).flatMap(([key, value]) => {
    const [fromId, toId] = key.split(/[->]/);
    return [{ fromId, toId, value }, ...(key.includes('-') ? [{ fromId: toId, toId: fromId, value }] : [])];
  });
  return { id, transitSet: { transits } };
}

export function matrix(id: string, locationIds: string[], valueAt: (from: number, to: number) => number) {
  const values = locationIds.flatMap((_, from) => locationIds.map((_, to) => (from === to ? 0 : valueAt(from, to))));
  return { id, matrix: { locationIds, values } } satisfies TransitGenerator;
}

/** A rule on time whose breaks are named `<id>_0`, `<id>_1` and so on. */
export function transitRule(id: string, triggers: [value: number, quantity: number][], fields = {}): TransitRule {
  const messages = triggers.map(([value, quantity]) => ({ value, quantity }));
  return { id, dimensionId: 'time', ruleIdPrefix: `${id}_`, triggers: messages, ...fields };
}

/** The model's fields for one set, `set`, of compartments with these capacities for `load`. */
export function compartments(capacities: Record<string, number>, groupLimits: CompartmentSet['groupLimits'] = []) {
  return {
    compartments: Object.entries(capacities).map(([id, capacity]) => ({
      id,
      capacities: [{ dimensionId: 'load', capacity }],
    })),
    compartmentSets: [{ id: 'set', compartmentIds: Object.keys(capacities), groupLimits }],
  };
}

export function groupLimit(coefficients: Record<string, number>, limit: number, fields = {}) {
  const [compartmentIds, values] = [Object.keys(coefficients), Object.values(coefficients)];
  return { compartmentIds, coefficients: values, dimensionId: 'load', limit, ...fields };
}

/**
 * D, A and B lie on a line, with D–A 10 and A–B 20 in both time and distance. Waiting is allowed up to 1000. There
 * is one vehicle, `v`. `time`, `distance` and `load` add to those dimensions; `travel` and `costs` add to the one
 * vehicle class and the one cost class.
 */
export function model(fields: any = {}): Model {
  const { time, distance, load, travel, costs, legs = { 'D-A': 10, 'A-B': 20, 'D-B': 30 }, ...rest } = fields;
  const { generators = [], ...messageFields } = rest;
  const locationIds = new Set(Object.keys(legs).flatMap((key) => key.split(/[->]/)));
  return {
    dimensions: {
      timeConfig: { id: 'time', measurementUnit: Unit.minutes, slackMax: 1000, ...time },
      distanceConfig: { id: 'distance', measurementUnit: Unit.kilometres, ...distance },
      capacityDimensions: [{ id: 'load', units: 'kg', ...load }],
    },
    locations: [...locationIds].map((id) => location(id)),
    jobs: [],
    vehicles: [vehicle('v')],
    vehicleClasses: [vehicleClass('class', travel)],
    vehicleCostClasses: [costClass('costs', costs)],
    transitRules: [],
    transitGenerators: [transitSet('legs', legs), ...generators],
    taskSequence: [],
    compartments: [],
    compartmentSets: [],
    ...messageFields,
  };
}

/** `tasks` is a list of ids, or one string of them with spaces between. */
export function sequence(vehicleId: string, tasks: string | string[], fields = {}): TaskSequence {
  const taskId = typeof tasks === 'string' ? tasks.split(' ').filter(Boolean) : tasks;
  return { vehicleId, taskId, compartmentId: [], pinnedTaskIds: [], ...fields };
}

/** A string stands for the tasks of vehicle `v`. */
type Routes = string | TaskSequence[];

function request(solveType: number, subject: Model, routes: Routes, fields: Partial<SolveRequest>): SolveRequest {
  return {
    model: subject,
    solveType,
    routes: typeof routes === 'string' ? [sequence('v', routes)] : routes,
    ...fields,
  };
}

export function optimise(subject: Model, fields: Partial<SolveRequest> = {}): SolveRequest {
  return request(SolveType.optimise, subject, [], fields);
}

export function evaluate(subject: Model, routes: Routes, fields: Partial<SolveRequest> = {}): SolveRequest {
  return request(SolveType.evaluate, subject, routes, fields);
}

export function reoptimise(subject: Model, routes: Routes, fields: Partial<SolveRequest> = {}): SolveRequest {
  return request(SolveType.reoptimise, subject, routes, fields);
}
