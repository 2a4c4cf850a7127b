import { remembered } from '../../base/memo.js';
import { LARGEST_TABLE } from '../../engine/index.js';
import { NONE, type Metric } from '../../engine/problem.js';
import { isOnGlobe } from '../../roads/geometry.js';
import type { RoadSource, Sites, Stray } from '../../roads/source.js';
import { METRES, SECONDS } from '../../roads/weight.js';
import { enforceLimits } from '../limits.js';
import type { ModelLimits } from '../model.js';
import type { Place } from '../place.js';
import { NOT_MEASURED, warnOfStray } from '../road-findings.js';
import type { RoadMetrics } from './compile/layers.js';
import type { RoutingInput } from './input.js';
import { RoleFinder } from './validate/roles.js';

interface Survey extends RoadMetrics {
  readonly strays: readonly Stray[];
}

/** Measures the roads for each profile that a vehicle drives, and adds them to the input's layers. */
export async function surveyRoads(
  root: Place,
  input: RoutingInput,
  limits: ModelLimits,
  isOver: () => boolean,
): Promise<void> {
  const { roads, catalogue, layers } = input;
  if (roads === undefined) return;
  const finder = new RoleFinder(input);
  const surveys = new Map<string, Survey>();
  for (const [profile, vehicles] of vehiclesByProfile(input)) {
    const reached = finder.ofVehicles(vehicles);
    const positions = catalogue.locations.items.map(({ geocode }, location) =>
      reached.has(location) && isOnGlobe(geocode) ? geocode : undefined,
    );
    const survey = await measure(roads, { profile, positions }, limits, isOver);
    // Nothing is kept, since estimates for some vehicles and roads for others could not be compared fairly.
    if (survey === undefined) return root.warn(NOT_MEASURED);
    surveys.set(profile, survey);
  }
  for (const [profile, survey] of surveys) layers.surveyed.set(profile, survey);

  const strays = [...surveys].flatMap(([profile, survey]) => survey.strays.map((stray) => ({ ...stray, profile })));
  const bySite = new Map<number, typeof strays>();
  for (const stray of strays) remembered(bySite, stray.site, () => []).push(stray);
  for (const [site, found] of bySite) {
    const place = root.at('model').at('locations', site, catalogue.locations.ids[site]).at('geocode');
    warnOfStray(
      place,
      found.map(({ profile }) => profile),
      found.some(({ isSwapped }) => isSwapped),
      roads,
    );
  }
}

function vehiclesByProfile({ catalogue, layers }: RoutingInput): Map<string, Set<number>> {
  const profilesByClass = catalogue.classes.items.map((vehicleClass) => layers.profilesOf(vehicleClass));
  const vehicles = new Map<string, Set<number>>();
  catalogue.vehicles.items.forEach(({ classId }, vehicle) => {
    for (const profile of profilesByClass[catalogue.classes.indexOf(classId)]) {
      remembered(vehicles, profile, () => new Set()).add(vehicle);
    }
  });
  return vehicles;
}

async function measure(
  roads: RoadSource,
  sites: Sites,
  limits: ModelLimits,
  isOver: () => boolean,
): Promise<Survey | undefined> {
  const located = sites.positions.flatMap((position, location) => (position ? [location] : []));
  const cells = located.length ** 2;
  if (roads.paths && (located.length > LARGEST_TABLE || cells > limits.maxMatrixCells)) {
    const found = roads.paths(sites, isOver);
    if (found === undefined) return undefined;
    const { paths, strays } = found;
    return { seconds: { kind: 'hubs', paths, field: SECONDS }, metres: { kind: 'hubs', paths, field: METRES }, strays };
  }

  enforceLimits(limits, [{ limit: 'maxMatrixCells', path: 'model.locations', amount: cells }]);
  const table = await roads.table(sites, located, located, isOver);
  const indexOf = new Int32Array(sites.positions.length).fill(NONE);
  located.forEach((location, row) => (indexOf[location] = row));
  const dense = (values: Float32Array): Metric => ({ kind: 'dense', indexOf, size: located.length, values });
  return table && { seconds: dense(table.seconds), metres: dense(table.metres), strays: table.strays };
}
