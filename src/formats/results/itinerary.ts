import type { Position } from '../../roads/geometry.js';

/** A plan as its readers want it, whichever model it came from. Times are in seconds from the first midnight. */
export interface Itinerary {
  /** The date of that midnight in days from 1 January 1970, if it is known. */
  readonly firstDay?: number | undefined;
  /** Absent if the plan measures no distance. */
  readonly distanceUnit?: 'km' | 'mi' | undefined;
  /** What the stops' `loads` are of. */
  readonly measures: readonly { readonly name: string; readonly unit?: string | undefined }[];
  /** Of the vehicles that are used. */
  readonly routes: readonly ItineraryRoute[];
  readonly leftOut: readonly LeftOutStop[];
}

export interface ItineraryRoute {
  /** From 1, in a plan of many days. */
  readonly day?: number;
  readonly vehicle: string;
  readonly cost: number;
  readonly stops: readonly ItineraryStop[];
  /** The way driven, by road where that is known and otherwise from stop to stop. */
  readonly path: readonly Position[];
}

interface Stop {
  readonly kind: 'start' | 'pickup' | 'delivery' | 'stop' | 'break' | 'offload' | 'end';
  readonly order?: string | undefined;
  readonly position?: Position | undefined;
  /** Further columns of text by their titles, such as an address. */
  readonly details?: Readonly<Record<string, string | undefined>> | undefined;
  /** The rules that it breaks, or why it is left out. */
  readonly reasons: readonly string[];
}

export type LeftOutStop = Stop;

export interface ItineraryStop extends Stop {
  readonly arrival?: number | undefined;
  /** When the work begins, after any waiting. */
  readonly start?: number | undefined;
  readonly departure?: number | undefined;
  /** From the start of the route. */
  readonly distance?: number | undefined;
  /** On board on leaving, by measure. */
  readonly loads: readonly number[];
}
