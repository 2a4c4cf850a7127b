import { remembered } from '../../../base/memo.js';
import type { Trigger } from '../../../engine/problem.js';
import type { Catalogue } from '../catalogue.js';
import { Interner, type Interned } from './interner.js';

export interface BreakRota {
  /** By dimension. The names are kept apart, so that vehicles whose breaks differ only in name can share a type. */
  readonly triggers: Interned<readonly (readonly Trigger[])[]>;
  /** The `ruleId` to report, by dimension and then by trigger label. */
  readonly names: readonly (readonly string[])[];
}

/** Pools the triggers of a list of rules. */
export class BreakCompiler {
  private readonly rotas = new Map<string, BreakRota>();
  private readonly distinct = new Interner<readonly (readonly Trigger[])[]>();

  constructor(private readonly catalogue: Catalogue) {}

  rota(ruleIds: readonly string[]): BreakRota {
    return remembered(this.rotas, JSON.stringify(ruleIds), () => {
      const pools = this.catalogue.dimensions.ids.map((dimensionId) => this.pool(ruleIds, dimensionId));
      const triggers = pools.map((pool) => pool.map(({ trigger }, label) => ({ ...trigger, label })));
      return { triggers: this.distinct.intern(triggers), names: pools.map((pool) => pool.map(({ name }) => name)) };
    });
  }

  private pool(ruleIds: readonly string[], dimensionId: string): { name: string; trigger: Omit<Trigger, 'label'> }[] {
    return ruleIds
      .flatMap((id) => {
        const rule = this.catalogue.rules.find(id);
        if (rule?.dimensionId !== dimensionId) return [];
        const { useStandingState: standing = true, useTransitState: inTransit = false } = rule;
        if (!standing && !inTransit) return [];
        return rule.triggers.map(({ value, quantity }, position) => ({
          name: `${rule.ruleIdPrefix}${position}`,
          trigger: { value, quantity, standing, inTransit },
        }));
      })
      .sort((a, b) => a.trigger.value - b.trigger.value);
  }
}
