import type { Collection, Model } from '../../gen/dray/streets/v1/streets.js';
import { mapOfDrawnStreets } from '../../roads/blocks/drawn-streets.js';
import { Matcher, type Kerb, type Stand } from '../../roads/blocks/kerb.js';
import { isOnGlobe, swapped, type Position } from '../../roads/geometry.js';
import { ROAD_SETTINGS } from '../../roads/settings.js';
import type { RoadSource } from '../../roads/source.js';
import { remembered } from '../../base/memo.js';
import type { Place } from '../place.js';
import { checkProfile, SWAP_HINT } from '../road-findings.js';
import { METRES_PER_UNIT, SECONDS_PER_UNIT } from './tariff.js';

/** Where a model's positions meet the streets. Places at one position share one stand. */
export interface Survey {
  readonly matcher: Matcher;
  /** By collection; undefined for one that is unmatched. */
  readonly kerbs: readonly (Kerb | undefined)[];
  readonly sites: readonly Stand[];
  /** By vehicle. */
  readonly starts: readonly Stand[];
  readonly ends: readonly Stand[];
}

/** Reports what is wrong with the choice of roads, whatever else is. */
export function checkRoads(place: Place, { streets, configuration }: Model, roads: RoadSource | undefined): void {
  const profile = place.at('configuration').at('profile');
  if (streets.length > 0) {
    if (configuration?.profile) profile.warn('has no effect, because the model has streets of its own');
  } else if (roads?.streets) checkProfile(profile, configuration?.profile, roads);
  else {
    const lack = roads ? 'OSRM does not tell streets and kerbs' : 'no road map is loaded';
    place.error(`needs streets, but ${lack}: give --map region.osm.pbf, or list them in model.streets`);
  }
}

/** For a sound model. Undefined if the review then has errors. */
export function surveyStreets(place: Place, model: Model, roads: RoadSource | undefined): Survey | undefined {
  const matcher = matcherOf(model, roads);
  if (matcher === undefined) return place.at('streets').error('must have a street that can be driven and come back to');
  const kerbs = model.collections.map((it, index) => kerbOf(place.at('collections', index, it.id), it, matcher));
  const stands = new Map<string, Stand | undefined>();
  const standOf = (at: Place, position: Position): Stand =>
    (remembered(stands, `${position.longitude} ${position.latitude}`, () => matcher.yard(position)) ??
      at.error(farFromRoads(matcher, position)))!;
  const sites = model.offloadSites.map(({ id, location }, i) =>
    standOf(place.at('offloadSites', i, id).at('location'), location),
  );
  const [starts, ends] = (['startLocation', 'endLocation'] as const).map((field) =>
    model.vehicles.map((vehicle, index) => standOf(place.at('vehicles', index, vehicle.id).at(field), vehicle[field])),
  );
  return place.review.errors.isEmpty ? { matcher, kerbs, sites, starts, ends } : undefined;
}

/** Why a position is unmatched, in words that can follow its name. */
export function farFromRoads(matcher: Matcher, position: Position, segmentId?: number): string {
  const isSwapped = isOnGlobe(swapped(position)) && matcher.yard(swapped(position)) !== undefined;
  const road = segmentId === undefined ? 'any road that can be reached and left' : `its segment, ${segmentId}`;
  return `is over ${matcher.mostMetres} m from ${road}${isSwapped ? `; ${SWAP_HINT}` : ''}`;
}

function matcherOf({ streets, configuration }: Model, roads: RoadSource | undefined): Matcher | undefined {
  const drawn = streets.map(({ name = '', geometry, duration, length, oneWay = false }) => ({
    name,
    positions: geometry,
    metres: length === undefined ? undefined : length * METRES_PER_UNIT.get(configuration.distanceUnit)!,
    seconds: duration * SECONDS_PER_UNIT.get(configuration.timeUnit)!,
    isOneWay: oneWay,
  }));
  const map =
    drawn.length > 0 ? mapOfDrawnStreets(drawn) : roads?.streets?.(configuration.profile || roads.profiles[0]);
  return map && new Matcher(map, roads?.maxSnapMetres ?? ROAD_SETTINGS.maxSnapMetres.usual);
}

function kerbOf(place: Place, { location, segmentId }: Collection, matcher: Matcher): Kerb | undefined {
  const block = segmentId === undefined ? undefined : matcher.block(segmentId);
  if (segmentId !== undefined && block === undefined) {
    return place.at('segmentId').error('must name a segment that can be reached and left', segmentId);
  }
  const kerb = block ? matcher.kerbOn(block, location) : matcher.kerb(location);
  if (kerb === undefined) place.at('location').warn(`${farFromRoads(matcher, location, segmentId)}, so it is left out`);
  return kerb;
}
