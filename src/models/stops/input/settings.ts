import { DrayError } from '../../../base/errors.js';
import { fromJson, fromPairs, resolveOptions, toSeconds } from '../../../base/settings/index.js';
import type { OptionSource, ResolvedOptions } from '../../../base/settings/index.js';
import type { Setting } from '../../../gen/dray/stops/v1/stops.js';
import type { Claim } from '../../limits.js';
import type { Review } from '../../place.js';
import { STOPS_OPTIONS, type StopsOptions } from '../options.js';

const LEAST_MEANT_SECONDS = 0.001;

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
  const resolved = resolveOptions(STOPS_OPTIONS, ...sources.filter(isSound));
  warnOfIdleSettings(resolved, review);
  return resolved;
}

/** A value that only repeats the default is let pass, so that an output's options can be sent back as they are. */
function warnOfIdleSettings({ values: { model, solve, check } }: Settings, { request }: Review): void {
  const usual = resolveOptions(STOPS_OPTIONS).values;
  const { matrix, matrix_asymmetry_tolerance: tolerance } = model.validate.enable;
  if (!matrix && tolerance !== usual.model.validate.enable.matrix_asymmetry_tolerance) {
    request
      .at('model.validate.enable.matrix_asymmetry_tolerance')
      .warn('has no effect without model.validate.enable.matrix');
  }
  if (check.verbosity === 'off' && check.duration !== usual.check.duration) {
    request.at('check.duration').warn('has no effect while check.verbosity is off');
  }
  for (const [name, { duration }] of Object.entries({ solve, check })) {
    if (duration === 0 || toSeconds(duration) >= LEAST_MEANT_SECONDS) continue;
    request
      .at(`${name}.duration`)
      .warn('is next to no time: a bare number is nanoseconds, so give a unit, as in "10s"', duration);
  }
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
