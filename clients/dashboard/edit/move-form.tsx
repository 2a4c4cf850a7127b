import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Board } from '../plan/board.js';
import { Icon } from '../widgets/icon.js';
import type { Editor } from './editor.js';
import { currentPlace, nextPlace, placesOn } from './places.js';

const LEFT_OUT = -1;
const HOLDS = {
  done: 'It is done or under way, so it cannot be moved.',
  fixed: 'The input fixes it on this vehicle.',
  alternate: 'It is an alternate stop, which only the search chooses.',
};

/** Give it the task as its key, so that it starts afresh for each. */
export function MoveForm({ board, editor, task }: { board: Board; editor: Editor; task: number }): VNode {
  const { scene } = board;
  const chosen = useSignal<{ vehicle?: number; place?: number }>({});
  const { hold } = scene.tasks[task];
  if (hold) return <p class="quiet">{HOLDS[hold]}</p>;
  if (!editor.isOpen.value) return <p class="quiet">Stop the search to move {scene.canPin && 'or pin '}stops.</p>;

  const ownVehicle = board.places.value.get(task)?.route.vehicle ?? LEFT_OUT;
  const { vehicle = ownVehicle } = chosen.value;
  const route = board.routes.value.get(vehicle);
  const places = vehicle === LEFT_OUT ? [] : placesOn(scene, route, task);
  const current = currentPlace(board.scene, places, route, task);
  const nearest = places.reduce((best, { detour }, at) => (detour < places[best].detour ? at : best), 0);
  const place = Math.min(chosen.value.place ?? (current === -1 ? nearest : current), places.length - 1);
  const isUnchanged = vehicle === ownVehicle && place === current;
  const isPinned = editor.pins.value.has(task);

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (isUnchanged) return;
    await editor.move(task, vehicle === LEFT_OUT ? undefined : { vehicle, after: places[place].after });
    chosen.value = {};
  };
  const nudge = (step: -1 | 1, label: string): VNode => {
    const destination = nextPlace(board, task, step);
    return (
      <button
        type="button"
        class="square"
        aria-label={label}
        title={label}
        aria-disabled={!destination}
        onClick={() => void (destination && editor.move(task, destination))}
      >
        <Icon name={step < 0 ? 'up' : 'down'} />
      </button>
    );
  };
  return (
    <form
      class="move-form"
      aria-label="Move the stop"
      aria-busy={editor.attempt.isBusy}
      onSubmit={(event) => void submit(event)}
    >
      <label>
        Vehicle
        <select
          value={vehicle}
          disabled={!editor.isFree(task)}
          onChange={({ currentTarget }) => (chosen.value = { vehicle: Number(currentTarget.value) })}
        >
          <option value={LEFT_OUT}>None: leave it out</option>
          {scene.vehicles.map(({ name }, index) => (
            <option value={index}>{board.routes.value.has(index) ? name : `${name} (unused)`}</option>
          ))}
        </select>
      </label>
      <label>
        Position
        <select
          value={place}
          disabled={places.length === 0}
          onChange={({ currentTarget }) => (chosen.value = { vehicle, place: Number(currentTarget.value) })}
        >
          {places.map(({ label }, at) => (
            <option value={at}>{label}</option>
          ))}
        </select>
      </label>
      <div class="actions">
        {/* A button that became disabled would drop the keyboard's focus. */}
        <button class="primary" aria-disabled={isUnchanged}>
          Move
        </button>
        {ownVehicle !== LEFT_OUT && [nudge(-1, 'One place earlier'), nudge(1, 'One place later')]}
        {ownVehicle !== LEFT_OUT && scene.canPin && (
          <button
            type="button"
            aria-pressed={isPinned}
            title="Keep it on this vehicle when re-optimising"
            onClick={() => editor.togglePin(task)}
          >
            <Icon name="pin" /> Pin
          </button>
        )}
      </div>
    </form>
  );
}
