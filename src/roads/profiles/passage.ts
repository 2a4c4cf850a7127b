import type { Tags } from '../osm/elements.js';
import { accessBy, accessBySize, tagFor, type Access } from './access.js';
import { speedOf } from './measures.js';
import type { RoadClass, RoadProfile } from './profiles.js';

/** How a vehicle may use a way. */
export interface Passage {
  /** In km/h, with and against the order of its nodes; 0 where it may not go. */
  readonly forward: number;
  readonly backward: number;
  readonly isLocal: boolean;
  readonly isFerry: boolean;
}

/** For one that gives no `duration`. */
const FERRY_KMH = 15;
const WALKING_KMH = 5;
const FERRY_ROUTES = ['ferry', 'shuttle_train'];
const FORWARD_ONLY = ['yes', 'true', '1'];
const BACKWARD_ONLY = ['-1', 'reverse'];
const ONE_WAY_BY_NATURE = { junction: ['roundabout', 'circular'], highway: ['motorway', 'motorway_link'] };
const CYCLE_LANES = ['cycleway', 'cycleway:left', 'cycleway:right', 'cycleway:both'];
/** A limit that is far above the usual one for a road is the law of the land, and says nothing of the road. */
const MOST_ABOVE_USUAL = 2;

/** Undefined if it may not use the way at all. */
export function passageOf(profile: RoadProfile, tags: Tags): Passage | undefined {
  const highway = tags.get('highway') ?? '';
  const road = Object.hasOwn(profile.roads, highway) ? profile.roads[highway] : undefined;
  const isFerry = road === undefined && FERRY_ROUTES.includes(tags.get('route') ?? '');
  if ((road === undefined && !isFerry) || tags.get('area') === 'yes' || tags.get('impassable') === 'yes')
    return undefined;

  const bySize = accessBySize(profile, tags);
  if (bySize === 'closed') return undefined;
  const needsPermit = road ? road.needsPermit || isBarredMotorRoad(profile, tags) : isForOthers(tags);
  const oneWay = oneWayOf(profile, tags);
  let isLocal = bySize === 'local';
  const speed = (direction: 'forward' | 'backward', against: readonly string[]): number => {
    const access: Access | undefined =
      accessBy(tags, profile.modes, direction) ?? (needsPermit ? 'closed' : accessBy(tags, ['access'], direction));
    if (access === 'closed' || oneWay === 'reversible' || against.includes(oneWay)) return 0;
    isLocal ||= access === 'local';
    if (road === undefined) return FERRY_KMH;
    return access === 'on foot' ? WALKING_KMH : speedOn(road, profile, tags, direction);
  };
  const [forward, backward] = [speed('forward', BACKWARD_ONLY), speed('backward', FORWARD_ONLY)];
  return forward > 0 || backward > 0 ? { forward, backward, isLocal, isFerry } : undefined;
}

export function hasNoAddresses(tags: Tags): boolean {
  return tags.get('tunnel') === 'yes' || tags.get('highway')?.startsWith('motorway') === true;
}

function speedOn({ limit, pace }: RoadClass, profile: RoadProfile, tags: Tags, direction: string): number {
  const posted = speedOf(tagFor(profile, tags, 'maxspeed', `:${direction}`) ?? tagFor(profile, tags, 'maxspeed'));
  return pace * Math.min(posted ?? limit, MOST_ABOVE_USUAL * limit, profile.topSpeed);
}

function oneWayOf(profile: RoadProfile, tags: Tags): string {
  const isContraflow = (key: string): boolean => tags.get(key)?.startsWith('opposite') === true;
  if (profile.modes.includes('bicycle') && !tags.has('oneway:bicycle') && CYCLE_LANES.some(isContraflow)) return 'no';
  const isImplied = Object.entries(ONE_WAY_BY_NATURE).some(([key, values]) => values.includes(tags.get(key) ?? ''));
  return tagFor(profile, tags, 'oneway') ?? (isImplied ? 'yes' : 'no');
}

function isBarredMotorRoad({ modes }: RoadProfile, tags: Tags): boolean {
  return tags.get('motorroad') === 'yes' && !modes.includes('motor_vehicle');
}

/** A ferry that lists who may board takes nobody else. */
function isForOthers(tags: Tags): boolean {
  return tags.has('foot') || tags.has('bicycle');
}
