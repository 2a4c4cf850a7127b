import type { Member, Tags } from '../osm/elements.js';
import type { RoadProfile } from './profiles.js';

/** A turn restriction. Its ways and its node are ids as read, and indexes once the map is numbered. */
export interface Restriction {
  /** Such as `no_left_turn` or `only_straight_on`. */
  readonly kind: string;
  readonly from: readonly number[];
  /** It has one or the other. */
  readonly viaNode: number | undefined;
  readonly viaWays: readonly number[];
  readonly to: readonly number[];
}

/** Undefined if the relation is no restriction, or not one for this vehicle. */
export function restrictionOf(profile: RoadProfile, members: readonly Member[], tags: Tags): Restriction | undefined {
  // `motorcar` takes in lorries where a road is closed to it, but an exception for cars is for cars alone.
  const modes = profile.modes[0] === 'hgv' ? ['hgv', 'motor_vehicle', 'vehicle'] : profile.modes;
  const keys = [...profile.modes.map((mode) => `restriction:${mode}`), 'restriction'];
  const kind = keys.map((key) => tags.get(key)).find((value) => value !== undefined);
  const isExcepted = tags
    .get('except')
    ?.split(/[;,]/)
    .some((mode) => modes.includes(mode.trim()));
  if (!keys.includes(tags.get('type') ?? '') || !kind || isExcepted) return undefined;
  // A ban on turning at a red light only makes a vehicle wait.
  if (!/^(no|only)_/.test(kind) || kind.endsWith('_on_red')) return undefined;
  const ids = (role: string, type: string): number[] =>
    members.filter((member) => member.role === role && member.type === type).map(({ id }) => id);
  return {
    kind,
    from: ids('from', 'way'),
    viaNode: ids('via', 'node')[0],
    viaWays: ids('via', 'way'),
    to: ids('to', 'way'),
  };
}
