import type { VNode } from 'preact';
import type { Route } from '../contract.js';
import type { Editor } from '../edit/editor.js';
import { nextPlace } from '../edit/places.js';
import { Icon } from '../widgets/icon.js';
import { ListBox } from '../widgets/list-box.js';
import { Empty } from '../widgets/notices.js';
import type { Board } from './board.js';
import { routeFacts, Swatch } from './lists.js';
import { LoadChart } from './load-chart.js';
import { callsOf, type Call } from './routes.js';
import { Faults, StopCard } from './stop-card.js';
import { duration, moment } from './wording.js';

interface Props {
  readonly board: Board;
  readonly editor?: Editor;
}

/** The selected route and the selected stop. */
export function Details({ board, editor }: Props): VNode {
  const [route, task] = [board.selectedRoute.value, board.selectedTask.value];
  if (!route && task === undefined) {
    return <Empty title="Select a route or a stop">Choose one on the map, in a list or on the timeline.</Empty>;
  }
  return (
    <>
      {route && <RouteCard board={board} editor={editor} route={route} />}
      {task !== undefined && <StopCard board={board} editor={editor} task={task} />}
    </>
  );
}

function RouteCard({ board, editor, route }: Props & { route: Route }): VNode {
  const calls = callsOf(board.scene, route);
  const task = board.selectedTask.value;
  const selected = calls.findIndex(({ tasks }) => tasks.includes(task!));
  const select = ({ tasks }: Call): void => board.select({ vehicle: route.vehicle, task: tasks[0] });
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = ({ ArrowUp: -1, ArrowDown: 1 } as const)[event.key];
    if (!step) return;
    event.preventDefault();
    if (!event.altKey) {
      // The start, the end and offloads hold no task to select.
      const ahead = selected === -1 || step === 1 ? calls.slice(selected + 1) : calls.slice(0, selected).reverse();
      const next = ahead.find(({ tasks }) => tasks.length > 0);
      if (next) select(next);
    } else if (editor?.isOpen.value && calls[selected]?.number) {
      const destination = nextPlace(board, task!, step);
      if (destination) void editor.move(task!, destination);
    }
  };
  // Those of the selected stop are on its own card.
  const faults = calls.flatMap(({ name, number, visit: { faults: own = [] } }, at) =>
    at === selected ? [] : own.map((fault) => `${number ? `${number}. ` : ''}${name}: ${fault}`),
  );
  return (
    <>
      <header class="card-head">
        <Swatch board={board} route={route} />
        <div class="lines">
          <h2>{board.nameOf(route)}</h2>
          <span class="quiet">{routeFacts(board, route)}</span>
        </div>
        <button
          class="plain square"
          aria-label="Clear the selection"
          title="Clear the selection"
          onClick={() => board.select({})}
        >
          <Icon name="close" />
        </button>
      </header>
      <Faults faults={[...route.faults, ...faults]} />
      <LoadChart board={board} route={route} calls={calls} selected={selected} onSelect={select} />
      <ListBox
        label="Stops of the route"
        items={calls}
        rowHeight={28}
        selected={selected}
        onSelect={select}
        onOpen={() => board.zoomToSelection()}
        onKeyDown={onKeyDown}
      >
        {(call) => <CallRow board={board} call={call} />}
      </ListBox>
    </>
  );
}

function CallRow({ board, call: { name, number, tasks, visit } }: { board: Board; call: Call }): VNode {
  const { scene } = board;
  const { hold, kind } = number ? scene.tasks[tasks[0]] : { hold: undefined, kind: undefined };
  return (
    <>
      <span class="ordinal quiet">{number}</span>
      <span class={number ? 'name' : 'name quiet'}>
        {name} {kind === 'pickup' && <span class="quiet">pickup</span>}
      </span>
      {hold && hold !== 'alternate' && <Icon name="lock" label={hold === 'done' ? 'Done' : 'Fixed'} />}
      {tasks.some((task) => board.pins.value.has(task)) && <Icon name="pin" label="Pinned" />}
      {visit.faults?.length ? <Icon name="warning" label="Breaks a rule" /> : null}
      {visit.late ? <span class="worse">{duration(scene, visit.late)} late</span> : null}
      {visit.start !== undefined && <span class="number">{moment(scene, visit.start)}</span>}
    </>
  );
}
