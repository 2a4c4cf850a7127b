import type { Fault } from '../base/errors.js';
import type { Message } from './layout.js';

/** Two bytes of input can make several faults, so past this many they are only counted. */
const MAX_FAULTS = 10_000;
const MAX_SHOWN_LENGTH = 60;

/** Where a walk through a message stands, and the faults it has met. A path is spelt out only for a fault. */
export class Trail {
  private readonly steps: (string | number)[] = [];
  private readonly holders: (Message | undefined)[] = [];
  private readonly found: Fault[] = [];
  private unlisted = 0;

  constructor(private readonly root: string) {}

  /** Steps into a field of `holder`, or to a position in a list. */
  enter(step: string | number, holder?: Message): void {
    this.steps.push(step);
    this.holders.push(holder);
  }

  leave(): void {
    this.steps.pop();
    this.holders.pop();
  }

  /** Whether a further fault would only be counted, so that it is not worth wording with care. */
  get isFull(): boolean {
    return this.found.length >= MAX_FAULTS;
  }

  /** Notes a fault at the present place. */
  report(message: string, value?: unknown): void {
    if (this.isFull) {
      this.unlisted++;
      return;
    }
    const id = this.holders.map(idOf).findLast((candidate) => candidate !== undefined);
    this.found.push({
      path: this.steps.reduce(extendPath, this.root),
      ...(id !== undefined && { id }),
      ...(value !== undefined && { value: showValue(value) }),
      message,
    });
  }

  faults(): Fault[] {
    if (this.unlisted === 0) return this.found;
    return [...this.found, { path: this.root, message: `has ${this.unlisted} more faults, which are not listed` }];
  }
}

function idOf(holder: Message | undefined): string | undefined {
  const id = holder?.id ?? holder?.taskId;
  return typeof id === 'string' ? id : undefined;
}

function extendPath(path: string, step: string | number): string {
  if (typeof step === 'number' || !/^\w{1,60}$/.test(step)) return `${path}[${showValue(step)}]`;
  return path === '' ? step : `${path}.${step}`;
}

/** A value as it appears in a fault: short, and with no control characters. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value);
  }
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a value of type ${typeof value}`;
}
