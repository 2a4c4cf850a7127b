import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useCallback } from 'preact/hooks';
import type { Background } from '../map/base-map.js';
import { MapFrame } from '../map/frame.js';
import { SearchForm } from '../plan/finder.js';
import { CostList, NoteList } from '../plan/lists.js';
import { money, whole } from '../plan/wording.js';
import { ListBox } from '../widgets/list-box.js';
import { Empty } from '../widgets/notices.js';
import { Tabs } from '../widgets/tabs.js';
import type { SupplyBoard } from './board.js';
import { FlowMap } from './flow-map.js';
import { GapChart } from './gap-chart.js';
import { NodeCard } from './node-card.js';
import { gapText, nodeFacts } from './wording.js';

interface Props {
  readonly board: SupplyBoard;
  readonly background: Background;
}

/** The view of a sourcing plan that the dashboard and the HTML report share. */
export function SupplyPanels({ board, background }: Props): VNode {
  const { sites, ground } = board.scene;
  const matchesOf = (words: string): number[] => {
    const nameOf = (node: number): string => sites[node].name.toLowerCase();
    return [...sites.keys()]
      .filter((node) => nameOf(node).includes(words))
      .sort((a, b) => +(nameOf(b) === words) - +(nameOf(a) === words));
  };
  return (
    <div class="panels of-supply" onKeyDown={({ key }) => key === 'Escape' && (board.selected.value = undefined)}>
      <section class="overview" aria-label="Overview">
        <GapChart history={board.supply.value.history} />
        <Lists board={board} />
      </section>
      <section class="map-panel" aria-label="Map">
        {ground === 'none' ? (
          <Empty title="There is nothing to put on a map">All the nodes are in one place.</Empty>
        ) : (
          <Flows board={board} background={background} />
        )}
      </section>
      <section class="details" aria-label="Selection">
        <SearchForm
          label="Find a node"
          matchesOf={matchesOf}
          isSelected={(node) => node === board.selected.value}
          onSelect={(node) => (board.selected.value = node)}
        />
        <NodeCard board={board} />
      </section>
    </div>
  );
}

export function SupplyFigures({ board }: { board: SupplyBoard }): VNode {
  const { bound, gap } = board.supply.value;
  const figures = {
    Cost: money(board.plan.value.cost),
    'Lower bound': bound === null ? 'not known' : money(bound),
    Gap: gapText(gap),
    'Sites in use': `${whole(board.facilities.filter((node) => !board.isIdle(node)).length)} of ${whole(board.facilities.length)}`,
  };
  return (
    <dl class="figures" aria-label="The plan in figures">
      {Object.entries(figures).map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function Flows({ board, background }: Props): VNode {
  const make = useCallback((element: HTMLElement) => new FlowMap(element, board, background), [board, background]);
  const { products } = board.scene.network!;
  return (
    <>
      <MapFrame label="Map of the flows" make={make} credited={background}>
        {products.length > 1 && (
          <select
            aria-label="Product"
            onChange={({ currentTarget: { value } }) => (board.product.value = value ? Number(value) : undefined)}
          >
            <option value="">All products</option>
            {products.map((name, product) => (
              <option value={product}>{name}</option>
            ))}
          </select>
        )}
      </MapFrame>
      <ul class="map-key" aria-label="Key to the map">
        <li>▲ Plant</li>
        <li>■ Warehouse</li>
        <li>□ Idle</li>
        <li>● Customer</li>
      </ul>
    </>
  );
}

function Lists({ board }: { board: SupplyBoard }): VNode {
  const chosen = useSignal('Sites');
  const { nodes } = board.supply.value;
  const notes = [...new Set([...board.scene.warnings, ...board.plan.value.warnings])];
  const sites = board.facilities.toSorted((a, b) => +board.isIdle(a) - +board.isIdle(b));
  const missed = [...nodes.keys()].filter((node) => nodes[node].penalty > 0);
  const list = (label: string, items: readonly number[], costOf: (node: number) => number): VNode => (
    <ListBox
      label={label}
      items={items}
      rowHeight={46}
      selected={items.indexOf(board.selected.value!)}
      onSelect={(node) => (board.selected.value = node)}
    >
      {(node) => (
        <>
          <span class="swatch" style={{ background: board.isIdle(node) ? 'var(--line)' : board.colourOf(node) }} />
          <div class="lines">
            <strong>{board.scene.sites[node].name}</strong>
            <span class="quiet">{nodeFacts(board, node)}</span>
          </div>
          {costOf(node) !== 0 && <span class="number">{money(costOf(node))}</span>}
        </>
      )}
    </ListBox>
  );
  const tabs = [
    {
      name: 'Sites',
      show: () => list('Plants and warehouses', sites, (node) => nodes[node].fixedCost + nodes[node].unitCost),
    },
    {
      name: 'Missed',
      count: missed.length,
      isAlarming: true,
      show: () =>
        missed.length > 0 ? (
          list('Nodes that pay a penalty', missed, (node) => nodes[node].penalty)
        ) : (
          <Empty title="No target is missed">All production and demand are within their ranges.</Empty>
        ),
    },
    { name: 'Costs', show: () => <CostList plan={board.plan.value} /> },
    { name: 'Notes', count: notes.length, show: () => <NoteList notes={notes} /> },
  ];
  return <Tabs label="Lists" tabs={tabs} chosen={chosen} />;
}
