import { useSignal, useSignalEffect, type ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { CostPoint } from '../contract.js';
import type { Editor } from '../edit/editor.js';
import type { Background } from '../map/base-map.js';
import { MapPanel } from '../map/panel.js';
import { Tabs } from '../widgets/tabs.js';
import type { Board } from './board.js';
import { CostCurve } from './cost-curve.js';
import { Details } from './details.js';
import { Finder } from './finder.js';
import { CostList, LeftOutList, NoteList, RouteList } from './lists.js';
import { Timeline } from './timeline.js';

interface Props {
  readonly board: Board;
  readonly curve: ReadonlySignal<readonly CostPoint[]>;
  readonly background: Background;
  /** Absent, the plan can only be looked at. */
  readonly editor?: Editor;
}

/** The view of a plan that the dashboard and the HTML report share. */
export function PlanPanels({ board, curve, background, editor }: Props): VNode {
  return (
    <div class="panels" onKeyDown={({ key }) => key === 'Escape' && board.select({})}>
      <section class="overview" aria-label="Overview">
        <CostCurve curve={curve} plan={editor?.original ?? board.plan} />
        <Lists board={board} isFinal={editor?.isOpen.value ?? true} />
      </section>
      <MapPanel board={board} background={background} editor={editor} />
      <section class="details" aria-label="Selection">
        <Finder board={board} />
        <Details board={board} editor={editor} />
      </section>
      <Timeline board={board} />
    </div>
  );
}

export function Lists({ board, isFinal }: { board: Board; isFinal: boolean }): VNode {
  const chosen = useSignal('Routes');
  useSignalEffect(() => {
    const task = board.selectedTask.value;
    if (task !== undefined && !board.places.peek().has(task)) chosen.value = 'Left out';
  });
  const { routes, warnings } = board.plan.value;
  const notes = [...new Set([...board.scene.warnings, ...warnings])];
  const tabs = [
    { name: 'Routes', show: () => <RouteList board={board} routes={routes} /> },
    {
      name: 'Left out',
      count: board.leftOut.value.length,
      isAlarming: true,
      show: () => <LeftOutList board={board} isFinal={isFinal} />,
    },
    { name: 'Costs', show: () => <CostList plan={board.plan.value} /> },
    { name: 'Notes', count: notes.length, show: () => <NoteList notes={notes} /> },
  ];
  return <Tabs label="Lists" tabs={tabs} chosen={chosen} />;
}
