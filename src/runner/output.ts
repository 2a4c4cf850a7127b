import { DRAY_VERSION as sdk } from '../base/version.js';
import { isObject } from '../schema/from-json.js';

export interface Series {
  readonly name: string;
  readonly data_points: readonly { readonly x: number; readonly y: number }[];
}

/** Durations are in seconds. */
export interface Statistics {
  readonly schema?: 'v1';
  readonly run?: { readonly duration?: number; readonly iterations?: number; readonly custom?: unknown };
  readonly result?: { readonly duration?: number; readonly value?: number; readonly custom?: unknown };
  readonly series_data?: { readonly value?: Series; readonly custom?: readonly Series[] };
}

/** The standard output. */
export interface Output {
  readonly version: Readonly<Record<string, string>>;
  readonly options: unknown;
  readonly solutions: readonly unknown[];
  readonly statistics: Statistics;
  /** Such as charts. */
  readonly assets?: readonly unknown[];
  readonly warnings?: readonly string[];
}

/** Gathers a run's reports into its output. Its clock starts when it is made. */
export class OutputBuilder {
  private readonly startedAt = performance.now();
  private readonly values: { x: number; y: number }[] = [];
  private solutions: unknown[] = [];
  private newest?: { readonly report: Partial<Output>; readonly seconds: number };

  constructor(private readonly kept: 'last' | 'all') {}

  get isEmpty(): boolean {
    return this.newest === undefined;
  }

  add(report: Partial<Output> & Pick<Output, 'solutions'>): void {
    const value = report.statistics?.result?.value;
    // A search often ends by sending its best solution again, with final statistics.
    const isRepeat = value !== undefined && value === this.newest?.report.statistics?.result?.value;
    const seconds = isRepeat ? this.newest!.seconds : this.elapsed();
    if (this.kept === 'last') this.solutions = [];
    else if (isRepeat) this.solutions.length -= this.newest!.report.solutions!.length;
    for (const solution of report.solutions) this.solutions.push(solution);
    if (value !== undefined && !isRepeat) this.values.push({ x: seconds, y: value });
    this.newest = { report, seconds };
  }

  /** What the newest report says wins over what is given or measured here. */
  build(options: unknown, version: Output['version'] = {}): Output {
    const { report = {}, seconds } = this.newest ?? {};
    const { version: ownVersion, options: ownOptions, solutions: _, statistics: own = {}, ...further } = report;
    // A report with a schema is whole, and may have left out the series on purpose.
    const hasSeries = this.values.length > 0 && own.schema === undefined;
    const series = hasSeries ? { value: { name: 'value', data_points: this.values } } : undefined;
    return {
      version: { sdk, ...version, ...ownVersion },
      options: isObject(options) && isObject(ownOptions) ? { ...options, ...ownOptions } : (ownOptions ?? options),
      solutions: this.solutions,
      statistics: {
        schema: 'v1',
        run: { duration: this.elapsed(), ...own.run },
        ...(seconds !== undefined && { result: { duration: seconds, ...own.result } }),
        ...((series ?? own.series_data) && { series_data: { ...series, ...own.series_data } }),
      },
      ...further,
    };
  }

  private elapsed(): number {
    return Math.round((performance.now() - this.startedAt) * 1000) / 1e6;
  }
}
