import { DrayError } from '../../../base/errors.js';
import { fromJson, fromPairs, resolveOptions, toSeconds } from '../../../base/settings/index.js';
import type { OptionSource, ResolvedOptions } from '../../../base/settings/index.js';
import type { Setting } from '../../../gen/dray/stops/v1/stops.js';
import type { Claim } from '../../limits.js';
import type { Review } from '../../place.js';
import { STOPS_OPTIONS, type StopsOptions } from '../options.js';

export type Settings = ResolvedOptions<typeof STOPS_OPTIONS>;

/** The request's settings over the input's `options`. A source with faults is left out, so that more can be found. */
export function readSettings(ofInput: unknown, settings: readonly Setting[], review: Review): Settings {
  const isSound = (source: OptionSource): boolean => {
    try {
      return !!resolveOptions(STOPS_OPTIONS, source);
    } catch (error) {
      if (!(error instanceof DrayError)) throw error;
      review.errors.addAll(error.faults);
      return false;
    }
  };
  const sources = [
    ...(ofInput === undefined ? [] : [fromJson(ofInput)]),
    ...(settings.length === 0 ? [] : [fromPairs(settings.map(({ name = '', value = '' }) => [name, value]))]),
  ];
  return resolveOptions(STOPS_OPTIONS, ...sources.filter(isSound));
}

/** A default claims nothing: it yields to a server's lower limit. */
export function settingClaims(settings: Settings): Claim[] {
  const { solve }: StopsOptions = settings.values;
  const claims: Claim[] = [
    { limit: 'maxTimeLimitSeconds', path: 'solve.duration', amount: toSeconds(solve.duration) },
    { limit: 'maxThreads', path: 'solve.parallel_runs', amount: solve.parallel_runs },
  ];
  return claims.filter(({ path }) => settings.isGiven(path));
}
