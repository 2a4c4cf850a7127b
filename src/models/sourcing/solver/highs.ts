// All that goes to HiGHS is arrays of numbers: it is never given a name, or a file to read.
import { createRequire } from 'node:module';
import type { Highs, Model, ModelData } from 'highs';

export type Status = 'optimal' | 'infeasible' | 'unbounded' | 'unfinished';
export type Settings = Readonly<Record<string, string | number | boolean>>;

export interface Solution {
  readonly status: Status;
  readonly objective: number;
  readonly values: Float64Array;
  readonly duals: Float64Array;
}

export interface Watcher {
  onPlan(values: Float64Array): void;
  /** Told of the bound and the nodes so far. Returns whether to give up. */
  onProgress(bound: number, nodes: number): boolean;
}

/** What is left of a search for whole numbers. */
export interface Ending {
  readonly status: Status;
  readonly bound: number;
}

const STATUSES: Readonly<Record<number, Status>> = {
  6: 'optimal',
  7: 'optimal',
  8: 'infeasible',
  9: 'infeasible',
  10: 'unbounded',
};

/** The dual simplex method is the quickest, but now and then gives up on numbers that are far apart. */
const LINEAR_METHODS: readonly Settings[] = [
  { presolve: 'off' },
  { presolve: 'off', simplex_strategy: 4 },
  { presolve: 'on' },
];
const UNFINISHED: Solution = {
  status: 'unfinished',
  objective: NaN,
  values: new Float64Array(0),
  duals: new Float64Array(0),
};

export class Solver {
  private constructor(private readonly highs: Highs) {}

  static async load(): Promise<Solver> {
    const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;
    return new Solver(await loadHighs());
  }

  /** WebAssembly never gives any back. */
  get memoryBytes(): number {
    return this.highs.memoryBytes;
  }

  /** If it is unbounded, the values are a direction in which it is. */
  solveLinear(data: ModelData): Solution {
    if (data.numCols === 0) return emptySolution(data);
    let solution = UNFINISHED;
    for (const settings of LINEAR_METHODS) {
      solution = this.tryLinear(data, settings) ?? UNFINISHED;
      if (solution.status !== 'unfinished') break;
    }
    return solution;
  }

  solveMixed(data: ModelData, settings: Settings, start: Float64Array | undefined, watcher: Watcher): Ending {
    const { mipImprovingSolution, mipInterrupt } = this.highs.constants.callbackType;
    const ending = this.using(data, { mip_abs_gap: 0, ...settings }, (model) => {
      if (start) model.setSolution({ colValue: start });
      const { modelStatus } = model.run({
        [mipImprovingSolution]: ({ data: { mip_solution: values } }) => {
          if (values) watcher.onPlan(values);
        },
        [mipInterrupt]: (event) => {
          const { mip_dual_bound: bound = -Infinity, mip_node_count: nodes = 0n } = event.data;
          if (watcher.onProgress(bound, Number(nodes))) event.interrupt();
        },
      });
      const status = STATUSES[modelStatus] ?? 'unfinished';
      if (model.info.get('primal_solution_status') === this.highs.constants.solutionStatus.feasible)
        watcher.onPlan(model.getSolution().colValue);
      return { status, bound: status === 'infeasible' ? Infinity : Number(model.info.get('mip_dual_bound')) };
    });
    return ending ?? { status: 'unfinished', bound: -Infinity };
  }

  private tryLinear(data: ModelData, settings: Settings): Solution | undefined {
    return this.using(data, settings, (model) => {
      const status = STATUSES[model.run().modelStatus] ?? 'unfinished';
      const { colValue, rowDual: duals } = model.getSolution();
      const values = (status === 'unbounded' && model.getPrimalRay()?.values) || colValue;
      return { status, objective: model.getObjectiveValue(), values, duals };
    });
  }

  /** Undefined if HiGHS gives up. */
  private using<Result>(data: ModelData, settings: Settings, work: (model: Model) => Result): Result | undefined {
    const model = this.highs.createModel();
    try {
      model.options.set({ output_flag: false, ...settings });
      model.passModel(data);
      return work(model);
    } catch (error) {
      if (error instanceof this.highs.errors.HighsError && !(error instanceof this.highs.errors.HighsValidationError))
        return undefined;
      throw error;
    } finally {
      model.dispose();
    }
  }
}

function emptySolution({ numRows, rowLower, rowUpper }: ModelData): Solution {
  const isFeasible = Array.from(rowLower).every((lower, row) => lower <= 0 && rowUpper[row] >= 0);
  return {
    status: isFeasible ? 'optimal' : 'infeasible',
    objective: 0,
    values: new Float64Array(0),
    duals: new Float64Array(numRows),
  };
}
