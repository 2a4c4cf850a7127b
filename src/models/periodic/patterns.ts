import { remembered } from '../../base/memo.js';
import type { Pattern } from '../../engine/calendar/calendar.js';
import { Profile_eFrequency as Frequency, type Profile } from '../../gen/dray/periodic/v1/periodic.js';
import type { Place } from '../place.js';
import { counted } from '../wording.js';

const LONGEST = { week: 7, period: 366 };
/** By frequency: the weeks from one visit to the next. */
const WEEKS_APART: ReadonlyMap<Frequency, number> = new Map([
  [Frequency.EVERY_SECOND_WEEK, 2],
  [Frequency.ONCE_A_MONTH, 4],
]);

export interface Lengths {
  readonly weekLength: number;
  readonly periodLength: number;
}

/** Undefined unless the calendar is sound. */
export function readLengths(holder: Place, given: Partial<Lengths> = {}): Lengths | undefined {
  const [weekLength, periodLength] = (['week', 'period'] as const).map((span) => {
    const length = given[`${span}Length`];
    if (length === undefined || (length >= 1 && length <= LONGEST[span])) return length;
    return holder.at(`${span}Length`).error(`must be from 1 to ${LONGEST[span]}`, length);
  });
  if (weekLength === undefined || periodLength === undefined) return undefined;
  if (periodLength % weekLength === 0) return { weekLength, periodLength };
  return holder.at('periodLength').error(`must be a multiple of weekLength, ${weekLength}`, periodLength);
}

/** Expands profiles into patterns. Those of one frequency share a list. */
export class PatternReader {
  private readonly byFrequency = new Map<Frequency, Pattern[]>();

  constructor(private readonly lengths: Lengths) {}

  /** Undefined if the profile is at fault. */
  read(place: Place, profile: Profile | undefined): readonly Pattern[] | undefined {
    if (profile === undefined || Frequency[profile.frequencyType] === undefined) return undefined;
    const { frequencyType: frequency, allowableCycles, numVisits } = profile;
    if (frequency === Frequency.CUSTOM) return this.readCycles(place, profile);
    const name = Frequency[frequency];
    if (allowableCycles.length > 0)
      place.at('allowableCycles').warn(`is ignored, because the frequency is ${name}, not CUSTOM`);
    if (numVisits !== undefined)
      place.at('numVisits').warn(`is ignored, because the frequency is ${name}, not CUSTOM`, numVisits);

    const { weekLength, periodLength } = this.lengths;
    const weeksApart = WEEKS_APART.get(frequency);
    const interval = Math.min(periodLength, (weeksApart ?? 1) * weekLength);
    // The weekly frequencies are numbered from seven times down to once.
    const times = weeksApart ? 1 : Frequency.ONCE_A_WEEK + 1 - frequency;
    const field = place.at('frequencyType');
    if (times > weekLength) return field.error(`does not fit a week of ${counted(weekLength, 'day')}`, name);
    if (periodLength % interval !== 0) {
      return field.error(
        `has visits ${interval} days apart, so periodLength, ${periodLength}, must be at most that or a multiple of it`,
        name,
      );
    }
    const starts = Array.from({ length: periodLength / interval }, (_, turn) => turn * interval);
    return remembered(this.byFrequency, frequency, () =>
      choices(times, interval).map((days) => starts.flatMap((start) => days.map((day) => start + day))),
    );
  }

  private readCycles(place: Place, { allowableCycles, numVisits }: Profile): Pattern[] | undefined {
    const { periodLength } = this.lengths;
    if (allowableCycles.length === 0)
      return place.at('allowableCycles').error('is empty, but CUSTOM needs at least one cycle');
    const patterns = allowableCycles.map(({ visitProfile }) =>
      visitProfile.flatMap((isVisited, day) => (isVisited ? day : [])),
    );
    const wanted = numVisits ?? patterns[0].length;
    const faults = allowableCycles.map(({ visitProfile: { length } }, index): [string, number?] | undefined => {
      const visits = patterns[index].length;
      if (length !== periodLength) return [`must have a value for each of the period's ${periodLength} days`, length];
      if (visits === 0) return ['must be true on at least one day'];
      if (visits === wanted || (wanted === 0 && numVisits === undefined)) return undefined;
      return [
        `must be true on ${counted(wanted, 'day')}, as ${numVisits === undefined ? 'the first cycle is' : 'numVisits says'}`,
        visits,
      ];
    });
    faults.forEach(
      (fault, index) =>
        fault &&
        place
          .at('allowableCycles', index)
          .at('visitProfile')
          .error(...fault),
    );
    return faults.some(Boolean) ? undefined : [...new Map(patterns.map((it) => [it.join(), it])).values()];
  }
}

/** Every way to pick so many of the days from `from` up to `until`. */
function choices(count: number, until: number, from = 0): number[][] {
  if (count === 0) return [[]];
  const firsts = Array.from({ length: until - from - count + 1 }, (_, i) => from + i);
  return firsts.flatMap((first) => choices(count - 1, until, first + 1).map((rest) => [first, ...rest]));
}
