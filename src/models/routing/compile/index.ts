import type { Plan } from '../../../engine/plan.js';
import type { Filter, Problem } from '../../../engine/problem.js';
import type { SolveRequest } from '../../../gen/dray/routing/v1/service.js';
import type { Catalogue } from '../catalogue.js';
import { RoutingInput } from '../input.js';
import { AttributeCompiler } from './attributes.js';
import { compileFleet, type Fleet } from './fleet.js';
import { compileSequences } from './sequences.js';
import { compileWork } from './work.js';

/** The engine's problem, and what is needed to put its answers back into the model's terms. */
export interface Compiled {
  readonly problem: Problem;
  /** The sequences as they were sent. Empty for Optimise. */
  readonly plan: Plan;
  readonly catalogue: Catalogue;
  readonly breakNames: Fleet['breakNames'];
  /** By class: the profile that its legs are drawn for, if they follow roads. */
  readonly profiles: readonly (string | undefined)[];
}

/** For a valid request that names nothing by `modelID` or `requestId`. */
export function compile(request: SolveRequest): Compiled {
  if (request.model === undefined) throw new Error('Only a request with an inline model can be compiled directly.');
  return compileInput(new RoutingInput(request, request.model, new Map()));
}

/** For an input in which validation found no error. */
export function compileInput(input: RoutingInput): Compiled {
  const { catalogue, request } = input;
  const attributes = new AttributeCompiler(catalogue.dimensions);
  const work = compileWork(catalogue, attributes);
  const { plan, commitments } = compileSequences(catalogue, input.usesSequences ? input.sequences : []);
  const { types, typeOf, breakNames } = compileFleet(input, attributes, work, commitments);
  const problem: Problem = {
    dimensions: attributes.compileDimensions(),
    locations: work.locations,
    tasks: work.tasks,
    jobs: work.jobs.map(({ tasks, penalty, vehicles, compartments }) => ({
      tasks,
      penalty,
      vehicleTypes: vehicles && overTypes(vehicles, typeOf, catalogue.vehicles.ids.length),
      compartments,
    })),
    vehicleTypes: types,
    vehicles: typeOf,
    now: catalogue.hasTime ? (request.now ?? 0) : 0,
  };
  const profiles = catalogue.classes.items.map((vehicleClass) => input.layers.drawnProfile(vehicleClass));
  return { problem, plan, catalogue, breakNames, profiles };
}

function overTypes({ inclusive, members: vehicles }: Filter, typeOf: readonly number[], fleetSize: number): Filter {
  const members = new Set<number>();
  for (const vehicle of vehicles)
    for (let own = vehicle; own < typeOf.length; own += fleetSize) members.add(typeOf[own]);
  return { inclusive, members };
}
