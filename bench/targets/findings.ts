import { figure } from '../../dist/cli/numbers.js';
import { provenance, table } from '../markdown.js';

export interface Target {
  readonly name: string;
  readonly value: number;
  readonly atMost: number;
  readonly show: (value: number) => string;
}

export interface Findings {
  /** With its heading. */
  readonly rows: readonly (readonly string[])[];
  readonly targets: readonly Target[];
}

export function showSeconds(seconds: number): string {
  return Number.isFinite(seconds) ? `${figure(seconds, 2)} s` : 'never';
}

export const showGap = (gap: number): string => `${figure(gap, 2)}%`;
export const showMib = (mib: number): string => `${figure(mib)} MiB`;

/** A value that could not be worked out, NaN, misses its target. */
export function isMet({ value, atMost }: Target): boolean {
  return value <= atMost;
}

export function showFindings({ rows, targets }: Findings): string {
  const verdicts = targets.map((target) => {
    const { name, value, atMost, show } = target;
    return [name, show(value), show(atMost), isMet(target) ? 'met' : '**missed**'];
  });
  return [table(rows), table([['Target', 'Measured', 'At most', 'Verdict'], ...verdicts]), provenance()].join('\n\n');
}
