import type { VNode } from 'preact';
import type { PlanView, Route } from '../contract.js';
import { Icon } from '../widgets/icon.js';
import { ListBox } from '../widgets/list-box.js';
import { Empty } from '../widgets/notices.js';
import type { Board } from './board.js';
import { faultsOn, lengthOf, spanOf, stopsOn } from './routes.js';
import { counted, distance, duration, money, sentence, whole } from './wording.js';

export function Swatch({ board, route }: { board: Board; route: Route }): VNode {
  return <span class="swatch" style={{ background: board.colourOf(route) }} />;
}

export function routeFacts({ scene }: Board, route: Route): string {
  const [start, end] = spanOf(route);
  return [
    counted(stopsOn(scene, route).length, 'stop'),
    route.passes ? counted(new Set(route.passes.map(({ trip }) => trip)).size, 'trip') : [],
    scene.distanceUnit === undefined ? [] : distance(scene, lengthOf(route)) + (scene.distanceUnit ? '' : ' long'),
    scene.time === 'clock' ? duration(scene, end - start) : [],
  ]
    .flat()
    .join(' · ');
}

export function RouteList({ board, routes }: { board: Board; routes: readonly Route[] }): VNode {
  if (routes.length === 0 && board.scene.calendar) return <Empty title="No route on this day" />;
  if (routes.length === 0) return <Empty title="No vehicle is used">See “Left out” for why.</Empty>;
  return (
    <ListBox
      label="Routes"
      items={routes}
      rowHeight={46}
      selected={routes.indexOf(board.selectedRoute.value!)}
      onSelect={({ vehicle }) => board.select({ vehicle })}
      onOpen={() => board.zoomToSelection()}
    >
      {(route) => (
        <>
          <Swatch board={board} route={route} />
          <div class="lines">
            <strong>{board.nameOf(route)}</strong>
            <span class="quiet">{routeFacts(board, route)}</span>
          </div>
          {faultsOn(route).length > 0 && <Icon name="warning" label="Breaks a rule" />}
          {route.cost !== undefined && <span class="number">{money(route.cost)}</span>}
        </>
      )}
    </ListBox>
  );
}

export function LeftOutList({ board, isFinal }: { board: Board; isFinal: boolean }): VNode {
  const stops = board.leftOut.value;
  if (stops.length === 0) return <Empty title="Nothing is left out">Every stop is on a route.</Empty>;
  const unexplained = isFinal ? 'the plan does not include it' : 'the reason comes with the final plan';
  return (
    <ListBox
      label="Stops left out"
      items={stops}
      rowHeight={62}
      selected={stops.findIndex(({ task }) => task === board.selectedTask.value)}
      onSelect={({ task }) => board.select({ task })}
      onOpen={() => board.zoomToSelection()}
    >
      {({ task, reasons }) => (
        <div class="lines">
          <strong>{board.scene.tasks[task].name}</strong>
          <span class="quiet two-lines">{sentence(reasons.join('; ') || unexplained)}</span>
        </div>
      )}
    </ListBox>
  );
}

export function CostList({ plan: { cost, costs, penalties } }: { plan: PlanView }): VNode {
  // Revenue is no share of what is spent.
  const spent = costs.reduce((sum, { value }) => sum - Math.min(0, value), cost - penalties);
  const shareOf = (value: number): number => Math.max(0, Math.min(100, (100 * value) / spent)) || 0;
  const sum = (name: string, value: number): VNode => (
    <tr>
      <th scope="row">{name}</th>
      <td class="number" colSpan={2}>
        {money(value)}
      </td>
    </tr>
  );
  return (
    <div class="scrolling" tabIndex={0}>
      <table class="costs" aria-label="The cost broken down">
        <tbody>
          {costs.map(({ name, value }) => (
            <tr>
              <th scope="row">
                {name}
                <span class="share" style={{ width: `${shareOf(value)}%` }} />
              </th>
              <td class="number quiet">{whole(shareOf(value))}%</td>
              <td class="number">{money(value)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          {penalties > 0 && [sum('Routes', cost - penalties), sum('Penalties', penalties)]}
          {sum('Total', cost)}
        </tfoot>
      </table>
    </div>
  );
}

export function NoteList({ notes }: { notes: readonly string[] }): VNode {
  if (notes.length === 0) return <Empty title="No notes">Nothing in the input looks doubtful.</Empty>;
  return (
    <ul class="notes scrolling" tabIndex={0} aria-label="Notes on the input">
      {notes.map((note) => (
        <li>{note}</li>
      ))}
    </ul>
  );
}
