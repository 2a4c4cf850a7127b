import type { VNode } from 'preact';
import { distance, figure, money, sentence } from '../plan/wording.js';
import { ListBox } from '../widgets/list-box.js';
import { Empty } from '../widgets/notices.js';
import { totalOf, type Stream, type SupplyBoard } from './board.js';

/** The selected node, with all that it gets and sends. */
export function NodeCard({ board }: { board: SupplyBoard }): VNode {
  const node = board.selected.value;
  if (node === undefined) return <Empty title="Select a node">Choose one on the map or in a list.</Empty>;
  const { scene } = board;
  const { inward, outward } = board.traffic.value[node];
  const { produced, consumed, fixedCost, unitCost, penalty } = board.supply.value.nodes[node];
  const amounts = { Produces: produced, Gets: totalOf(inward), Sends: totalOf(outward), Consumes: consumed };
  const costs = { 'Fixed costs': fixedCost, 'Unit costs': unitCost, Penalties: penalty };
  const facts = (values: Record<string, number>, show: (value: number) => string): VNode[] =>
    Object.entries(values)
      .filter(([, value]) => value !== 0)
      .map(([name, value]) => (
        <div class={name === 'Penalties' ? 'worse' : undefined}>
          <dt>{name}</dt>
          <dd>{show(value)}</dd>
        </div>
      ));
  const otherEnd = ({ from, to }: Stream): number => (from === node ? to : from);
  const cargoOf = ({ loads }: Stream): string =>
    loads.map(({ product, amount }) => `${figure(amount)} ${scene.network!.products[product]}`).join(', ');
  return (
    <>
      <section class="stop-card" aria-label="The selected node">
        <h3>
          {scene.sites[node].name}{' '}
          <span class="quiet">
            {sentence(scene.network!.roles[node])}
            {board.isIdle(node) && ', idle'}
          </span>
        </h3>
        <dl>
          {facts(amounts, figure)}
          {facts(costs, money)}
        </dl>
      </section>
      <ListBox
        label="Flows of the node"
        items={[...inward, ...outward]}
        rowHeight={46}
        selected={-1}
        onSelect={(stream) => (board.selected.value = otherEnd(stream))}
      >
        {(stream) => (
          <>
            <span class="swatch" style={{ background: board.colourOf(stream.from) }} />
            <div class="lines">
              <strong>
                <span class="quiet">{stream.to === node ? 'From' : 'To'}</span> {scene.sites[otherEnd(stream)].name}
              </strong>
              <span class="quiet">
                {[cargoOf(stream), ...(scene.distanceUnit ? [distance(scene, stream.distance)] : [])].join(' · ')}
              </span>
            </div>
            <span class="number">{money(stream.cost)}</span>
          </>
        )}
      </ListBox>
    </>
  );
}
