import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Board } from './board.js';

/** Selects a stop or a vehicle by any part of its name or details. Each Enter goes on to the next match. */
export function Finder({ board }: { board: Board }): VNode {
  const words = useSignal('');
  const outcome = useSignal('');
  const find = (event: Event): void => {
    event.preventDefault();
    const matches = matchesOf(board, words.value.trim().toLowerCase());
    const { task, vehicle } = board.selection.value;
    const last = outcome.value ? matches.findIndex((it) => it.task === task && it.vehicle === vehicle) : -1;
    const next = (last + 1) % matches.length;
    outcome.value = matches.length === 0 ? 'No match' : `${next + 1} of ${matches.length}`;
    if (matches.length > 0) board.select(matches[next]);
  };
  return (
    <form role="search" class="finder" onSubmit={find}>
      <input
        type="search"
        aria-label="Find a stop or a vehicle"
        placeholder="Find a stop or a vehicle"
        value={words}
        onInput={({ currentTarget }) => ([words.value, outcome.value] = [currentTarget.value, ''])}
      />
      <span class="quiet" role="status">
        {outcome}
      </span>
    </form>
  );
}

/** Those whose whole name it is come first. */
function matchesOf({ scene, plan }: Board, words: string): { task?: number; vehicle?: number }[] {
  if (words === '') return [];
  const candidates = [
    ...plan.value.routes.map(({ vehicle }) => ({ match: { vehicle }, texts: [scene.vehicles[vehicle].name] })),
    ...scene.tasks.flatMap(({ name, kind, site, details = {} }, task) =>
      kind === 'loading' || kind === 'offload'
        ? []
        : { match: { task }, texts: [name, scene.sites[site].name, ...Object.values(details)] },
    ),
  ].filter(({ texts }) => texts.some((text) => text?.toLowerCase().includes(words)));
  const isWhole = ({ texts }: (typeof candidates)[number]): number => Number(texts[0]?.toLowerCase() === words);
  return candidates.sort((a, b) => isWhole(b) - isWhole(a)).map(({ match }) => match);
}
