import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Supply } from '../contract.js';
import { TimeChart } from '../plan/time-chart.js';
import { money, searchTime } from '../plan/wording.js';

/** The best plan's cost falling, and the bound rising to meet it. */
export function GapChart({ history }: { history: Supply['history'] }): VNode {
  const [pointedAt, setPointedAt] = useState<number>();
  const pointed = history[pointedAt ?? -1] as Supply['history'][number] | undefined;
  const columns = useMemo(() => [0, 1, 2].map((column) => history.map((it) => it[column])), [history]);
  const range =
    pointed && `${pointed[2] === null ? '?' : money(pointed[2])} to ${money(pointed[1])} at ${searchTime(pointed[0])}`;
  return (
    <figure class="cost-curve">
      <figcaption>
        <span>{range ? '' : 'The gap closing'}</span>
        <span class="quiet">{range ?? 'cost above, bound dashed'}</span>
      </figcaption>
      <TimeChart label="The cost and its lower bound over time" columns={columns} onPoint={setPointedAt} />
    </figure>
  );
}
