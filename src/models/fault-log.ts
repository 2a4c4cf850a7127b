import type { Fault } from '../base/errors.js';
import { counted } from './wording.js';

/** Collects faults, but only so many for any one field of a repeated message; the rest are counted. */
export class FaultLog {
  private readonly listed: Fault[] = [];
  private readonly fields = new Map<string, { listed: number; unlisted: number }>();

  constructor(
    private readonly noun: 'error' | 'warning',
    readonly mostPerField: number,
  ) {}

  get isEmpty(): boolean {
    return this.fields.size === 0;
  }

  add(fault: Fault): void {
    const tally = this.tally(fault.path);
    if (tally.listed === this.mostPerField) {
      tally.unlisted++;
      return;
    }
    tally.listed++;
    this.listed.push(fault);
  }

  addAll(faults: readonly Fault[]): void {
    for (const fault of faults) this.add(fault);
  }

  /** Counts faults that the caller found too many to describe. */
  addUnlisted(path: string, count: number): void {
    if (count > 0) this.tally(path).unlisted += count;
  }

  faults(): Fault[] {
    const summaries = [...this.fields]
      .filter(([, { unlisted }]) => unlisted > 0)
      .map(([path, { unlisted }]) => ({ path, message: `has ${counted(unlisted, `more ${this.noun}`)}, not listed` }));
    return [...this.listed, ...summaries];
  }

  private tally(path: string): { listed: number; unlisted: number } {
    const field = path.replace(/\[\d+\]/g, '[*]');
    let tally = this.fields.get(field);
    if (tally === undefined) this.fields.set(field, (tally = { listed: 0, unlisted: 0 }));
    return tally;
  }
}
