import { NONE } from '../../../engine/problem.js';
import type { StopsModel } from '../model.js';
import type { Cast } from './cast.js';
import type { Top } from './fields/top.js';
import type { Reference } from './fields/values.js';

export function readGroups(top: Top, cast: Cast): Pick<StopsModel, 'stopGroups' | 'durationGroups'> {
  const stopGroups = (top.stop_groups?.value ?? []).map((group) => group.map((member) => cast.ordinaryStop(member)));

  const mentions = new Map<number, Reference>();
  const memberOf = (member: Reference): number => {
    const stop = cast.stops.positionOf(member);
    const first = mentions.get(stop);
    if (first) member.place.error(`must not be in two duration groups, but is at ${first.place.path} too`, member.id);
    else if (stop !== NONE) mentions.set(stop, member);
    return stop;
  };
  const durationGroups = (top.duration_groups?.value ?? []).map(({ group, duration }) => ({
    stops: group?.value?.map(memberOf) ?? [],
    duration: duration?.value ?? 0,
  }));
  return {
    stopGroups: stopGroups.filter((group) => group.length > 0),
    durationGroups: durationGroups.filter(({ stops }) => stops.length > 0),
  };
}
