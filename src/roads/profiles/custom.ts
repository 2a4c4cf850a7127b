import { DrayError, type Fault } from '../../base/errors.js';
import { BUILT_IN_PROFILES, PROFILE_NAME, type RoadProfile } from './profiles.js';

const AMOUNTS = ['topSpeed', 'height', 'width', 'length', 'weight', 'turnSeconds', 'uTurnSeconds', 'boardingSeconds'];
const LARGEST_AMOUNT = 10_000;

/** A user's own vehicle: the built-in profile that it is `like`, under another name, with some of its amounts changed. */
export function customProfile(json: unknown, sourceName: string): RoadProfile {
  const { name, like, ...amounts } = (typeof json === 'object' ? { ...json } : {}) as Record<string, unknown>;
  const base = BUILT_IN_PROFILES.find((profile) => profile.name === like);
  const faults: Fault[] = [];
  const refuse = (key: string, message: string, value?: unknown): void =>
    void faults.push({ path: `${sourceName}: ${key}`, message, value: JSON.stringify(value)?.slice(0, 100) });

  if (typeof name !== 'string' || !PROFILE_NAME.test(name))
    refuse('name', 'must be up to 40 letters, digits, - or _', name);
  if (!base) refuse('like', `must be one of ${BUILT_IN_PROFILES.map((it) => it.name).join(', ')}`, like);
  for (const [key, value] of Object.entries(amounts)) {
    const least = key === 'topSpeed' ? 1 : 0;
    if (!AMOUNTS.includes(key)) refuse(key, `is not a key of a profile: name, like, ${AMOUNTS.join(', ')}`);
    else if (typeof value !== 'number' || value < least || value > LARGEST_AMOUNT) {
      refuse(key, `must be a number from ${least} to ${LARGEST_AMOUNT}`, value);
    }
  }
  if (!base || faults.length > 0) throw new DrayError('invalid', faults);
  return { ...base, ...amounts, name: name as string };
}
