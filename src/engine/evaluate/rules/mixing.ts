import { NONE, type Problem } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** Of each kind of cargo, only one name is on board at a time, and no more is unloaded than was loaded. */
export class MixingRule implements Rule {
  /** By kind. */
  private readonly names: Int32Array;
  private readonly quantities: Float64Array;

  constructor({ tasks }: Problem) {
    const kinds = tasks.flatMap(({ cargo = [] }) => cargo).reduce((most, { kind }) => Math.max(most, kind + 1), 0);
    this.names = new Int32Array(kinds).fill(NONE);
    this.quantities = new Float64Array(kinds);
  }

  check({ problem, tasks, last }: Route, verdict: Verdict): void {
    const { names, quantities } = this;
    quantities.fill(0);
    for (let stop = 1; stop < last; stop++) {
      const { cargo } = problem.tasks[tasks[stop]];
      if (cargo === undefined) continue;
      for (const { kind, name, quantity } of cargo) {
        const isMixed = quantities[kind] > 0 && names[kind] !== name;
        if (isMixed || quantities[kind] + quantity < 0) verdict.forbidden(stop, 'mixing');
        else [names[kind], quantities[kind]] = [name, quantities[kind] + quantity];
      }
    }
  }
}
