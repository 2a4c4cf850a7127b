// What the dashboard and the HTML report are sent, whichever model it comes from. Things name each other by index.
import type { Fault } from '../base/errors.js';
import type { Path, Point } from './path.js';

/** All that stays the same from one plan of a run to the next. */
export interface Scene {
  readonly model: string;
  /** Whether points are longitude and latitude, x and y, or missing. */
  readonly ground: 'globe' | 'plane' | 'none';
  /** On a clock, times are seconds from the first midnight. Otherwise they are plain numbers, or there are none. */
  readonly time: 'clock' | 'number' | 'none';
  /** The date of that midnight in days from 1 January 1970, if it is known. */
  readonly firstDay?: number;
  /** Empty for plain numbers, and absent if the model measures no distance. */
  readonly distanceUnit?: string;
  /** What loads and capacities are of. */
  readonly measures: readonly { readonly name: string; readonly unit?: string }[];
  readonly sites: readonly Site[];
  readonly vehicles: readonly Vehicle[];
  readonly tasks: readonly Task[];
  /** For a plan of many days. */
  readonly calendar?: {
    readonly days: number;
    readonly weekLength: number;
    readonly workload: 'time' | 'distance' | 'tasks';
    /** That of a balance of times, if it has a name. */
    readonly timeUnit?: string;
  };
  /** For a plan that goes street by street. `streets` are the model's own, if it has any. */
  readonly kerbside?: { readonly drivingSide: 'left' | 'right'; readonly streets?: Streets };
  /** For a sourcing plan, whose nodes are the sites. */
  readonly network?: { readonly products: readonly string[]; readonly roles: readonly Role[] };
  readonly canPin: boolean;
  /** The tasks that the run's request pinned. */
  readonly pins: readonly number[];
  /** Doubts about the files that the run was made from. */
  readonly warnings: readonly string[];
}

export interface Site {
  readonly name: string;
  readonly point?: Point;
}

export interface Vehicle {
  readonly name: string;
  /** By measure; null for no limit. */
  readonly capacities: readonly (number | null)[];
}

export interface Task {
  readonly name: string;
  /**
   * A loading is a pickup at a depot. It is not counted as a stop, and moves with its delivery. Nor is an offload, which
   * any route may have any number of times.
   */
  readonly kind: 'pickup' | 'delivery' | 'stop' | 'loading' | 'offload';
  readonly site: number;
  /** The same for all tasks that must ride one vehicle. */
  readonly unit: number;
  /** The tasks that must come before it. */
  readonly needs?: readonly number[];
  readonly windows?: readonly (readonly [start: number, end: number])[];
  /** Further text by its title, such as an address. */
  readonly details?: Readonly<Record<string, string | undefined>>;
  /** Why it cannot be moved. */
  readonly hold?: 'done' | 'fixed' | 'alternate';
}

export interface PlanView {
  readonly cost: number;
  /** The part of the cost that is for stops left out, and in a small model for vehicles. It often dwarfs the rest. */
  readonly penalties: number;
  /** The rest of the cost. */
  readonly costs: readonly { readonly name: string; readonly value: number }[];
  /** Of the vehicles that are used. */
  readonly routes: readonly Route[];
  readonly leftOut: readonly { readonly task: number; readonly reasons: readonly string[] }[];
  readonly warnings: readonly string[];
  /** With a calendar. The rest is then of its first point, and has routes and costs only if that has been evaluated. */
  readonly frontier?: readonly FrontierPoint[];
  /** With a network. There are then no routes. */
  readonly supply?: Supply;
}

export type Role = 'plant' | 'warehouse' | 'customer';

export interface Supply {
  /** Null while none is known. */
  readonly bound: number | null;
  readonly gap: number | null;
  readonly history: readonly (readonly [seconds: number, cost: number, bound: number | null])[];
  /** One for each source and destination. */
  readonly links: readonly {
    readonly from: number;
    readonly to: number;
    readonly distance: number;
    readonly loads: readonly { readonly product: number; readonly amount: number; readonly cost: number }[];
    readonly shape?: Path;
  }[];
  /** By site. */
  readonly nodes: readonly Readonly<Record<'produced' | 'consumed' | 'fixedCost' | 'unitCost' | 'penalty', number>>[];
}

export interface FrontierPoint {
  readonly cost: number;
  readonly balance: number;
  readonly routes: Revision['routes'];
}

export interface Route {
  readonly vehicle: number;
  /** These two come with a calendar. Days count from 0. */
  readonly day?: number;
  readonly workload?: number;
  /** Absent if the model prices only whole plans. */
  readonly cost?: number;
  readonly visits: readonly Visit[];
  readonly breaks: readonly { readonly name: string; readonly start: number; readonly end: number }[];
  /** Of a kerbside plan: each street that it serves, as driven, with the first and last of its visits. Trips count from 0. */
  readonly passes?: readonly {
    readonly trip: number;
    readonly first: number;
    readonly last: number;
    readonly shape: Path;
  }[];
  /** The rules that it breaks as a whole. */
  readonly faults: readonly string[];
}

export interface Visit {
  /** Absent at the start and at the end of a route. */
  readonly task?: number;
  readonly site: number;
  readonly arrival?: number;
  /** When the work begins, after any waiting. */
  readonly start?: number;
  readonly departure?: number;
  readonly late?: number;
  /** From the start of the route. */
  readonly distance?: number;
  /** On board on leaving, by measure. */
  readonly loads: readonly number[];
  readonly compartment?: string;
  /** The road that leads here, in `SHAPE_DEGREES`. Absent, the leg is a straight line. */
  readonly shape?: Path;
  readonly faults?: readonly string[];
}

/** A plan as a user has changed it. */
export interface Revision {
  readonly routes: readonly { readonly vehicle: number; readonly day?: number; readonly tasks: readonly number[] }[];
  readonly pins: readonly number[];
}

/** Roads to draw behind a plan. */
export interface Streets {
  /** The unit of the paths, in degrees. */
  readonly cell: number;
  /** The fastest roads first. */
  readonly classes: readonly (readonly Path[])[];
}

export type CostPoint = readonly [seconds: number, cost: number];

/** All that an HTML report holds. */
export interface Report {
  readonly title: string;
  readonly scene: Scene;
  readonly plan: PlanView;
  /** The evaluation of each point of the plan's frontier. */
  readonly points?: readonly PlanView[];
  readonly curve: readonly CostPoint[];
  readonly streets?: Streets;
}

export interface RunSummary {
  readonly id: string;
  readonly title: string;
  readonly model: string;
  /** Set if it was sent to an app. */
  readonly appId?: string;
  readonly status: 'queued' | 'running' | 'succeeded' | 'failed' | 'canceled';
  /** In milliseconds since 1970. */
  readonly createdAt: number;
  readonly seconds: number;
  readonly cost?: number;
  readonly timeLimitSeconds?: number;
}

export interface RunPage {
  readonly runs: readonly RunSummary[];
  /** Empty on the last page. */
  readonly nextPage: string;
}

/** By name, the server-sent events of a run. */
export interface RunEvents {
  readonly run: RunSummary;
  readonly scene: Scene;
  readonly curve: readonly CostPoint[];
  readonly plan: PlanView;
  readonly problem: readonly Fault[];
  /** Nothing more will come. A stream that closes without it is to be opened again. */
  readonly end: null;
}

export interface ServerInfo {
  /** The name of the caller's key; empty if the server has none. */
  readonly owner: string;
  readonly models: readonly string[];
  readonly roundings: readonly string[];
  /** Whether `/api/streets` has a map behind it. */
  readonly hasStreets: boolean;
  readonly tiles?: Tiles;
}

export interface Tiles {
  /** With `{z}`, `{x}` and `{y}`. */
  readonly url: string;
  readonly attribution?: string;
}

export type Download = 'json' | 'csv' | 'geojson' | 'html';
