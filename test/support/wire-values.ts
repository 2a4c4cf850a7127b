// The numbers that enums have on the wire, stated apart from the generated code so that a renumbering fails tests.

export const Unit = { seconds: 0, minutes: 1, hours: 2, days: 3, kilometres: 4, miles: 5 } as const;
export const Relation = { inclusive: 0, exclusive: 1 } as const;
export const Trip = { first: 0, last: 1 } as const;
export const Rounding = { none: 0, nearest: 1, down: 2, up: 3 } as const;
export const SolveType = { optimise: 0, evaluate: 1, reoptimise: 2 } as const;
export const StopReason = {
  running: 0,
  timeLimit: 1,
  iterationLimit: 2,
  stalled: 3,
  stopped: 4,
  optimal: 5,
  evaluated: 6,
} as const;
