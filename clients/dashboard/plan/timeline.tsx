import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Route, Scene } from '../contract.js';
import { ListBox } from '../widgets/list-box.js';
import { useSize } from '../widgets/size.js';
import type { Board } from './board.js';
import { routeFacts, Swatch } from './lists.js';
import { stopsOn } from './routes.js';
import { TimeAxis } from './time-axis.js';
import { firstDate } from './wording.js';

const ROW = 24;
/** How near a click must be to a stop to select it. */
const REACH_PIXELS = 5;
/** In the order of drawing, with each bar's top and height. They differ in lightness or shape as well as in hue. */
const BARS = {
  driving: { label: 'Driving', top: 11, height: 3 },
  waiting: { label: 'Waiting', top: 9, height: 7 },
  service: { label: 'Service', top: 6, height: 13 },
  break: { label: 'Break', top: 6, height: 13 },
  late: { label: 'Late', top: 1, height: 4 },
};
type Bar = keyof typeof BARS;

export function Timeline({ board }: { board: Board }): VNode {
  const { scene } = board;
  const ruler = useRef<HTMLDivElement>(null);
  const { routes } = board.plan.value;
  const axis = new TimeAxis(scene, routes, useSize(ruler).width);
  const ticks = routes.length > 0 ? axis.ticks() : [];
  const [selectedRoute, selectedTask] = [board.selectedRoute.value, board.selectedTask.value];

  const onSelect = (route: Route, click?: MouseEvent): void => {
    const pixel = click && click.clientX - ruler.current!.getBoundingClientRect().left;
    board.select({
      vehicle: route.vehicle,
      task: pixel === undefined ? undefined : taskNear(scene, axis, route, pixel),
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || !selectedRoute || event.altKey) return;
    event.preventDefault();
    const stops = stopsOn(scene, selectedRoute).map(({ tasks }) => tasks[0]);
    const next = Math.max(0, Math.min(stops.length - 1, stops.indexOf(selectedTask!) + step));
    board.select({ vehicle: selectedRoute.vehicle, task: stops[next] });
  };
  const kinds = axis.kind === 'time' ? (Object.keys(BARS) as Bar[]) : [];
  return (
    <section class="timeline" aria-label="Timeline">
      <header>
        <h2>
          {{ time: 'Timeline', distance: 'Stops by distance', order: 'Stops in order' }[axis.kind]}{' '}
          <span class="quiet">{firstDate(scene)}</span>
        </h2>
        <ul class="legend">
          {kinds.map((kind) => (
            <li>
              <svg viewBox={`0 ${BARS[kind].top + BARS[kind].height / 2 - 7} 14 14`} aria-hidden>
                <path class={kind} d={barPath(kind, 0, 14)} />
              </svg>
              {BARS[kind].label}
            </li>
          ))}
        </ul>
      </header>
      <div class="ruler-row" aria-hidden>
        <div ref={ruler} class="ruler">
          {ticks.map(({ pixel, label }) => (
            <span style={{ left: `${pixel}px` }}>{label}</span>
          ))}
        </div>
      </div>
      <ListBox
        label="Timeline of each vehicle"
        items={routes}
        rowHeight={ROW}
        selected={routes.indexOf(selectedRoute!)}
        onSelect={onSelect}
        onOpen={() => board.zoomToSelection()}
        onKeyDown={onKeyDown}
      >
        {(route) => (
          <>
            <span class="row-name">
              <Swatch board={board} route={route} />
              <span class="name">{board.nameOf(route)}</span>
            </span>
            <svg width={axis.width} height={ROW} role="img" aria-label={routeFacts(board, route)}>
              <path class="grid" d={ticks.map(({ pixel }) => `M${Math.round(pixel) + 0.5} 0v${ROW}`).join('')} />
              {Object.entries(barsOf(axis, route)).map(
                ([kind, path]) => path && <path key={kind} class={kind} d={path} />,
              )}
              {route === selectedRoute && <Cursor axis={axis} route={route} task={selectedTask} />}
            </svg>
          </>
        )}
      </ListBox>
    </section>
  );
}

function Cursor({ axis, route: { visits }, task }: { axis: TimeAxis; route: Route; task?: number }): VNode | null {
  const at = task === undefined ? -1 : visits.findIndex((visit) => visit.task === task);
  if (at === -1) return null;
  const [, start, departure] = axis.spanOf(visits[at], at).map((value) => axis.pixelOf(value));
  return (
    <rect class="cursor" x={start - 2} y={3} width={Math.max(1.5, departure - start) + 4} height={ROW - 5} rx={2} />
  );
}

function barsOf(axis: TimeAxis, { visits, breaks }: Route): Record<Bar, string> {
  const paths = { driving: '', waiting: '', service: '', break: '', late: '' };
  const add = (kind: Bar, from: number, to: number, leastPixels = 0): void => {
    const width = Math.max(leastPixels, axis.pixelOf(to) - axis.pixelOf(from));
    // A gap keeps one stop from running into the next.
    if (width > 0)
      paths[kind] += barPath(kind, axis.pixelOf(from), kind === 'service' && width > 3 ? width - 1 : width);
  };
  visits.forEach((visit, at) => {
    const [arrival, start, departure] = axis.spanOf(visit, at);
    if (at > 0) add('driving', axis.spanOf(visits[at - 1], at - 1)[2], arrival);
    add('waiting', arrival, start);
    add('service', start, departure, visit.task === undefined ? 0 : 1.5);
    if (visit.late) add('late', start - visit.late, start, 4);
  });
  for (const { start, end } of breaks) add('break', start, end, 1.5);
  return paths;
}

function barPath(kind: Bar, left: number, width: number): string {
  const { top, height } = BARS[kind];
  return `M${left.toFixed(1)} ${top}h${width.toFixed(1)}v${height}h-${width.toFixed(1)}z`;
}

function taskNear({ tasks }: Scene, axis: TimeAxis, { visits }: Route, pixel: number): number | undefined {
  let [nearest, least]: [number | undefined, number] = [undefined, REACH_PIXELS];
  visits.forEach((visit, at) => {
    const [arrival, , departure] = axis.spanOf(visit, at);
    const apart = Math.max(axis.pixelOf(arrival) - pixel, pixel - axis.pixelOf(departure));
    if (visit.task !== undefined && tasks[visit.task].kind !== 'offload' && apart < least)
      [nearest, least] = [visit.task, apart];
  });
  return nearest;
}
