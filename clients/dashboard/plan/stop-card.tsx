import type { VNode } from 'preact';
import type { Scene, Task, Visit } from '../contract.js';
import type { Editor } from '../edit/editor.js';
import { MoveForm } from '../edit/move-form.js';
import type { Board } from './board.js';
import { callsOf } from './routes.js';
import { duration, moment, sentence, withUnit } from './wording.js';

const KINDS = { pickup: 'Pickup', delivery: 'Delivery', stop: 'Stop', loading: 'At the depot', offload: 'Offload' };

export function StopCard({ board, editor, task }: { board: Board; editor?: Editor; task: number }): VNode {
  const { scene } = board;
  const own = scene.tasks[task];
  const route = board.selectedRoute.value;
  const call = route && callsOf(scene, route).find(({ tasks }) => tasks.includes(task));
  const isLoading = own.kind === 'loading';
  const facts = {
    ...(isLoading ? { Orders: call?.tasks.map((it) => scene.tasks[it].name).join(', ') } : factsOfTask(scene, own)),
    ...(call && factsOfVisit(scene, call.visit)),
  };
  const reasons = board.plan.value.leftOut.find((it) => it.task === task)?.reasons;
  return (
    <section class="stop-card" aria-label="The selected stop">
      <h3>
        {isLoading && call ? call.name : own.name} <span class="quiet">{call ? KINDS[own.kind] : 'Left out'}</span>
      </h3>
      <Faults faults={reasons ?? call?.visit.faults ?? []} />
      <dl>
        {Object.entries(facts).map(
          ([name, value]) =>
            value && (
              <div>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {editor && !isLoading && <MoveForm key={task} board={board} editor={editor} task={task} />}
    </section>
  );
}

export function Faults({ faults }: { faults: readonly string[] }): VNode | null {
  if (faults.length === 0) return null;
  return (
    <ul class="faults">
      {faults.map((fault) => (
        <li>{sentence(fault)}</li>
      ))}
    </ul>
  );
}

function factsOfTask(scene: Scene, { name, site, details, windows = [] }: Task): Record<string, string | undefined> {
  const place = scene.sites[site].name;
  return {
    Place: place === name ? undefined : place,
    ...details,
    Window: windows.map((window) => window.map((time) => moment(scene, time)).join('–')).join(', '),
  };
}

function factsOfVisit(scene: Scene, visit: Visit): Record<string, string | undefined> {
  const { arrival = 0, start, departure = 0, late, loads, compartment } = visit;
  const times = start !== undefined && [
    `${moment(scene, arrival)}–${moment(scene, departure)}`,
    start > arrival ? `waits ${duration(scene, start - arrival)}` : [],
    late ? `${duration(scene, late)} late` : [],
  ];
  return {
    There: times ? times.flat().join(', ') : undefined,
    'Leaves with': scene.measures
      .map(({ name, unit }, at) => withUnit(loads[at], unit ?? (loads.length > 1 ? name : undefined)))
      .join(', '),
    Compartment: compartment,
  };
}
