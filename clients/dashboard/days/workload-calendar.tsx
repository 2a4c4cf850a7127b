import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Route } from '../contract.js';
import { faultsOn } from '../plan/routes.js';
import type { Period } from './period.js';
import { dayName, workload } from './wording.js';

/** The strongest tint at which a cell's text can still be read, in percent. */
const FULLEST = 55;

/** A row for each vehicle and a column for each day. */
export function WorkloadCalendar({ period }: { period: Period }): VNode {
  const { scene, board, calendar } = period;
  const holder = useRef<HTMLDivElement>(null);
  const days = Array.from({ length: calendar.days }, (_, day) => day);
  const rows = scene.vehicles.map(() => new Map<number, Route>());
  const totals = days.map(() => 0);
  let most = 0;
  for (const route of period.whole.value.routes) {
    rows[route.vehicle].set(route.day!, route);
    totals[route.day!] += route.workload!;
    most = Math.max(most, route.workload!);
  }
  const busiest = Math.max(...totals);
  const [today, chosen] = [period.day.value, board.selectedRoute.value?.vehicle ?? board.selection.value.vehicle];
  const own = period.daysOfSelection.value;
  useEffect(() => {
    const [frame, cell] = [holder.current!, holder.current!.querySelector<HTMLElement>('td[aria-selected=true]')];
    // scrollIntoView would move a narrow screen's whole page.
    if (cell && Math.abs(cell.offsetTop - frame.scrollTop - frame.clientHeight / 2) > frame.clientHeight / 3)
      frame.scrollTop = cell.offsetTop - frame.clientHeight / 2;
    const { offsetLeft } = frame.querySelector<HTMLElement>('th[aria-selected=true]')!;
    if (Math.abs(offsetLeft - frame.scrollLeft - frame.clientWidth / 2) > frame.clientWidth / 4)
      frame.scrollLeft = offsetLeft - frame.clientWidth / 2;
  }, [today, chosen]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const [across, down] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], { ArrowUp: -1, ArrowDown: 1 }[event.key]];
    if (!across && !down) return;
    event.preventDefault();
    const within = (value: number, { length }: readonly unknown[]): number => Math.max(0, Math.min(length - 1, value));
    period.showDay(within(today + (across ?? 0), days), down && within((chosen ?? -1) + down, rows));
  };
  const classOf = (day: number): string =>
    [day % calendar.weekLength === 0 ? 'week' : '', day === today ? 'today' : ''].join(' ');
  return (
    <div ref={holder} class="calendar scrolling" tabIndex={0} onKeyDown={onKeyDown}>
      <table role="grid" aria-label="Workload by vehicle and day">
        <thead>
          <tr>
            <th>Day</th>
            {days.map((day) => (
              <th
                class={classOf(day)}
                aria-selected={day === today}
                aria-label={dayName(day)}
                onClick={() => period.showDay(day)}
              >
                <span class={own.includes(day) ? 'visited' : undefined}>{day + 1}</span>
                <span class="total quiet" style={{ '--share': `${(100 * totals[day]) / busiest || 0}%` }}>
                  {workload(scene, totals[day])}
                </span>
              </th>
            ))}
            <th>All</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((routes, vehicle) => (
            <tr>
              <th scope="row" title={scene.vehicles[vehicle].name}>
                {scene.vehicles[vehicle].name}
              </th>
              {days.map((day) => {
                const route = routes.get(day);
                return (
                  <td
                    class={`${classOf(day)} ${route && faultsOn(route).length > 0 ? 'broken' : ''}`}
                    style={{ '--tint': `${route ? (FULLEST * route.workload!) / most || 0 : 0}%` }}
                    aria-selected={day === today && vehicle === chosen}
                    onClick={() => period.showDay(day, vehicle)}
                  >
                    {route && workload(scene, route.workload!)}
                  </td>
                );
              })}
              <td class="quiet">
                {workload(
                  scene,
                  [...routes.values()].reduce((sum, it) => sum + it.workload!, 0),
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
