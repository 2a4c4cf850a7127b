import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { PlanView, Scene, Supply } from '../contract.js';
import { PALETTES } from '../plan/colours.js';
import { isDark } from '../shell/theme.js';

/** A link with just the product on show. */
export type Stream = Supply['links'][number] & { readonly amount: number; readonly cost: number };

/** The sourcing plan on show, and what is selected in it. */
export class SupplyBoard {
  readonly selected = signal<number>();
  /** Undefined for all. */
  readonly product = signal<number>();
  readonly supply = computed(() => this.plan.value.supply!);

  /** The largest first. */
  readonly streams = computed((): Stream[] => {
    const wanted = this.product.value;
    const sumsOf = (link: Supply['links'][number]): Stream => {
      const loads = link.loads.filter(({ product }) => product === (wanted ?? product));
      const [amount, cost] = (['amount', 'cost'] as const).map((field) =>
        loads.reduce((sum, load) => sum + load[field], 0),
      );
      return { ...link, loads, amount, cost };
    };
    return this.supply.value.links
      .map(sumsOf)
      .filter(({ loads }) => loads.length > 0)
      .sort((a, b) => b.amount - a.amount);
  });

  /** By node. */
  readonly traffic = computed(() => {
    const traffic = this.scene.sites.map(() => ({ inward: [] as Stream[], outward: [] as Stream[] }));
    for (const stream of this.streams.value) {
      traffic[stream.from].outward.push(stream);
      traffic[stream.to].inward.push(stream);
    }
    return traffic;
  });

  /** The plants and the warehouses. */
  readonly facilities: readonly number[];
  /** By node. Neighbours from west to east differ, and a node keeps its colour from plan to plan. */
  private readonly shades: ReadonlyMap<number, number>;

  constructor(
    readonly scene: Scene,
    readonly plan: ReadonlySignal<PlanView>,
  ) {
    const { sites, network } = scene;
    this.facilities = [...sites.keys()].filter((node) => network!.roles[node] !== 'customer');
    this.shades = new Map(
      this.facilities.toSorted((a, b) => sites[a].point![0] - sites[b].point![0]).map((node, rank) => [node, rank]),
    );
  }

  colourOf(node: number): string {
    const palette = PALETTES[isDark.value ? 'dark' : 'light'];
    return palette[(this.shades.get(node) ?? node) % palette.length];
  }

  isIdle(node: number): boolean {
    const { inward, outward } = this.traffic.value[node];
    return inward.length + outward.length === 0 && this.supply.value.nodes[node].produced === 0;
  }
}

export function totalOf(streams: readonly Stream[]): number {
  return streams.reduce((sum, { amount }) => sum + amount, 0);
}
