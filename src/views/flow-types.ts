// Flows' runs as the dashboard shows them.

export interface FlowSummary {
  readonly id: string;
  readonly flow: string;
  readonly status: string;
  readonly createdAt: number;
  readonly endedAt?: number;
  readonly tags: readonly string[];
  readonly appRunId?: string;
}

export interface FlowStepView {
  readonly name: string;
  readonly kind: string;
  readonly description: string;
  readonly needs: readonly string[];
  readonly after: readonly string[];
  readonly isRemote: boolean;
  /** How many tasks have each status. */
  readonly counts: Readonly<Record<string, number>>;
}

export interface FlowTaskView {
  readonly place: string;
  readonly status: string;
  readonly attempts: number;
  readonly seconds?: number;
  readonly error?: string;
  readonly isReused: boolean;
  readonly appRunId?: string;
}

export interface FlowView extends FlowSummary {
  readonly description: string;
  readonly error?: string;
  readonly resumedFrom?: string;
  readonly steps: readonly FlowStepView[];
}

export interface TaskDetails {
  readonly logs: readonly { readonly attempt: number; readonly message: string }[];
  /** A small value comes with its JSON. */
  readonly artifacts: readonly {
    readonly name: string;
    readonly type: string;
    readonly size: number;
    readonly preview?: string;
  }[];
}
