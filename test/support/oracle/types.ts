import type { Job, Job_Task, Window } from '../../../src/gen/dray/routing/v1/model.js';

export interface Dimension {
  readonly id: string;
  readonly kind: 'time' | 'distance' | 'capacity';
  readonly measurementUnit?: number;
  readonly slackMax: number;
  readonly tardyMax: number;
  /** The earliest start of any window. The rounding allowed at a window's bound grows from here. */
  readonly origin: number;
}

/** A place in a route. The two shift stops have no job or task. */
export interface Visit {
  readonly taskId: string;
  readonly locationId: string;
  readonly role: 'start' | 'pickup' | 'dropoff' | 'end';
  readonly job?: Job;
  readonly task?: Job_Task;
}

/** What one visit asks of one dimension, with every layer and coefficient applied. */
export interface Demand {
  readonly transit: number;
  readonly isForbidden: boolean;
  readonly arrivalWindows: Window[];
  readonly locationAmount: number;
  readonly taskWindows: Window[];
  readonly taskAmount: number;
  readonly departureWindows: Window[];
}

export interface Prices {
  readonly transit: number;
  readonly task: number;
  readonly location: number;
  readonly slack: number;
  readonly tardy: number;
}

export interface Trigger {
  readonly ruleId: string;
  readonly value: number;
  readonly quantity: number;
  readonly standing: boolean;
  readonly inTransit: boolean;
}

export interface Violation {
  readonly key: string;
  readonly taskId: string;
  readonly dimId?: string;
  readonly limit?: number;
  readonly value?: number;
  /** The partner or neighbour. */
  readonly other?: string;
}

export interface StopValues {
  startValue: number;
  endValue: number;
  cost: number;
  slackValue: number;
  slackCost: number;
  tardyValue: number;
  tardyCost: number;
}

export interface LegValues {
  readonly startValue: number;
  readonly endValue: number;
  readonly cost: number;
}

/** `from` and `to` are positions in the route. */
export interface TakenBreak extends LegValues {
  readonly ruleId: string;
  readonly from: number;
  readonly to: number;
}

/** One dimension's values along a route. */
export interface Track {
  readonly dimId: string;
  readonly stops: StopValues[];
  readonly legs: LegValues[];
  readonly breaks: TakenBreak[];
  readonly violations: Violation[];
  /** The total by which limits are passed. */
  readonly excess: number;
  readonly costWithoutBreaks: number;
  readonly cost: number;
}

export interface RouteValuation {
  readonly vehicleId: string;
  readonly visits: Visit[];
  readonly tracks: Track[];
  /** By position; undefined where there is none. */
  readonly compartmentIds: (string | undefined)[];
  readonly violations: Violation[];
  readonly fixedCost: number;
  readonly cost: number;
}

export interface PlanValuation {
  readonly routes: RouteValuation[];
  readonly violations: Violation[];
  /** The jobs that pay their penalty. */
  readonly unserved: Job[];
  readonly objective: number;
}
