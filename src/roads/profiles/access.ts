import type { Tags } from '../osm/elements.js';
import { lengthOf, tonnesOf } from './measures.js';
import type { RoadProfile } from './profiles.js';

/** A `local` road is driven only to reach a stop, or where there is no other way. */
export type Access = 'open' | 'on foot' | 'local' | 'closed';

/** From the most permissive down. A value that is not here says nothing. */
const VALUES: readonly (readonly [Access, readonly string[]])[] = [
  ['open', ['yes', 'designated', 'permissive', 'official', 'public']],
  ['on foot', ['dismount']],
  ['local', ['destination', 'delivery', 'customers', 'discouraged', 'use_sidepath']],
  ['closed', ['no', 'private', 'permit', 'residents', 'restricted', 'agricultural', 'forestry', 'military']],
  ['closed', ['emergency', 'psv', 'bus', 'taxi', 'disabled']],
];

const SIZE_LIMITS = [
  { key: 'maxheight', size: 'height', read: lengthOf },
  { key: 'maxheight:physical', size: 'height', read: lengthOf },
  { key: 'maxwidth', size: 'width', read: lengthOf },
  { key: 'maxwidth:physical', size: 'width', read: lengthOf },
  { key: 'maxlength', size: 'length', read: lengthOf },
  { key: 'maxweight', size: 'weight', read: tonnesOf },
  { key: 'maxweightrating', size: 'weight', read: tonnesOf },
  { key: 'maxgcweight', size: 'weight', read: tonnesOf },
] as const;
const FOR_WALKERS = ['stile', 'kissing_gate', 'turnstile', 'full-height_turnstile', 'cycle_barrier'];
const WAIVER = /^(none|no) ?@ ?\(?(destination|delivery)/;

/** What the first of these keys that has a known value says. */
export function accessBy(tags: Tags, keys: readonly string[], direction?: 'forward' | 'backward'): Access | undefined {
  for (const key of keys) {
    const text = (direction && tags.get(`${key}:${direction}`)) ?? tags.get(key);
    if (text === undefined) continue;
    const values = text.split(';').map((value) => value.trim());
    const found = VALUES.find(([, known]) => values.some((value) => known.includes(value)));
    if (found) return found[0];
  }
  return undefined;
}

/** The value of `key` for the vehicle's most particular mode that has one, as in `maxspeed:hgv`, or else the plain one. */
export function tagFor({ modes }: RoadProfile, tags: Tags, key: string, suffix = ''): string | undefined {
  for (const mode of modes) {
    const value = tags.get(`${key}:${mode}${suffix}`);
    if (value !== undefined) return value;
  }
  return tags.get(key + suffix);
}

export function accessBySize(profile: RoadProfile, tags: Tags): Access {
  let access: Access = 'open';
  if (![...tags.keys()].some((key) => key.startsWith('max') && !key.startsWith('maxspeed'))) return access;
  for (const { key, size, read } of SIZE_LIMITS) {
    if (profile[size] <= (read(tagFor(profile, tags, key)) ?? Infinity)) continue;
    if (!WAIVER.test(tagFor(profile, tags, key, ':conditional') ?? '')) return 'closed';
    access = 'local';
  }
  return access;
}

/** Whether a node with these tags stops the vehicle. */
export function isBarrier(profile: RoadProfile, tags: Tags): boolean {
  if (accessBySize(profile, tags) === 'closed') return true;
  const barrier = tags.get('barrier');
  if (barrier === undefined) return false;
  const isPassable = profile.passes.includes(barrier) && tags.get('locked') !== 'yes';
  // A plain `access=yes` lowers a bollard, but does not get a car through a stile.
  const keys = isPassable || !FOR_WALKERS.includes(barrier) ? [...profile.modes, 'access'] : profile.modes;
  return (accessBy(tags, keys) ?? (isPassable ? 'open' : 'closed')) === 'closed';
}
