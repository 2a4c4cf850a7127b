import type { Fault, Findings } from '../base/errors.js';
import { FaultLog } from './fault-log.js';
import { figure, quote } from './wording.js';

const MOST_ERRORS_PER_FIELD = 100;
const MOST_WARNINGS_PER_FIELD = 10;
const FLOAT_FRACTION_BITS = 23;

/** The errors and warnings of one request. */
export class Review {
  readonly errors = new FaultLog('error', MOST_ERRORS_PER_FIELD);
  readonly warnings = new FaultLog('warning', MOST_WARNINGS_PER_FIELD);
  readonly request: Place = new Place(this, undefined, '', undefined, undefined);

  findings(): Findings {
    return { errors: this.errors.faults(), warnings: this.warnings.faults() };
  }
}

/**
 * A field of a request, to which faults are attached. Its path is spelt out only when there is one, so that walking
 * a large and sound model is cheap.
 *
 * The checks pass over an absent value: if it is required, the schema reports it.
 */
export class Place {
  constructor(
    readonly review: Review,
    private readonly parent: Place | undefined,
    private readonly field: string,
    private readonly index: number | undefined,
    private readonly id: string | undefined,
  ) {}

  get path(): string {
    const step = this.index === undefined ? this.field : `${this.field}[${this.index}]`;
    const above = this.parent?.path;
    return above ? `${above}${step.startsWith('[') ? '' : '.'}${step}` : step;
  }

  /** A field of this one, or an element of it. Without an `id` of its own it goes by this one's. */
  at(field: string, index?: number, id: string | undefined = this.id): Place {
    return new Place(this.review, this, field, index, id);
  }

  /** An element of this list. */
  item(index: number, id?: string): Place {
    return this.at('', index, id);
  }

  /** The value under a key that the user chose. */
  key(name: string): Place {
    return this.at(/^\w{1,60}$/.test(name) ? name : `[${quote(name)}]`);
  }

  /** This field, as it bears on the thing with that id. */
  about(id: string | undefined): Place {
    return new Place(this.review, this.parent, this.field, this.index, id);
  }

  /** Gives undefined, which a reader can return in place of the value. */
  error(message: string, value?: string | number): undefined {
    this.review.errors.add(this.fault(message, value));
  }

  warn(message: string, value?: string | number): void {
    this.review.warnings.add(this.fault(message, value));
  }

  finite(field: string, value: number | undefined): void {
    if (value === undefined || fitsFloat(value)) return;
    this.at(field).error(`must be a finite number${Number.isFinite(value) ? ' within ±3.4e38' : ''}`, value);
  }

  nonNegative(field: string, value: number | undefined): void {
    if (value !== undefined && value < 0) this.at(field).error('must not be negative', value);
    else this.finite(field, value);
  }

  fault(message: string, value?: string | number): Fault {
    return {
      path: this.path,
      ...(this.id !== undefined && { id: this.id }),
      ...(value !== undefined && { value: typeof value === 'string' ? quote(value) : figure(value) }),
      message,
    };
  }
}

export function fitsFloat(value: number): boolean {
  return Number.isFinite(Math.fround(value));
}

/** The gap between 32-bit floats of about this size. */
export function floatStep(value: number): number {
  return 2 ** (Math.floor(Math.log2(value)) - FLOAT_FRACTION_BITS);
}
