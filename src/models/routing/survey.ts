import { remembered } from '../../base/memo.js';
import { isOnGlobe } from '../../roads/geometry.js';
import type { ModelLimits } from '../model.js';
import type { Place } from '../place.js';
import { NOT_MEASURED, warnOfStray } from '../road-findings.js';
import { measureRoads, type Survey } from '../road-survey.js';
import type { RoutingInput } from './input.js';
import { RoleFinder } from './validate/roles.js';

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
    const survey = await measureRoads(roads, { profile, positions }, limits, 'model.locations', isOver);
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
