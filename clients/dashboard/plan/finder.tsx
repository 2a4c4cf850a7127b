import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Board } from './board.js';

interface Search<Match> {
  readonly label: string;
  /** The words are in lower case, and not empty. */
  readonly matchesOf: (words: string) => readonly Match[];
  readonly isSelected: (match: Match) => boolean;
  readonly onSelect: (match: Match) => void;
}

/** Selects a stop or a vehicle by any part of its name or details. */
export function Finder({ board }: { board: Board }): VNode {
  return (
    <SearchForm
      label="Find a stop or a vehicle"
      matchesOf={(words) => matchesOn(board, words)}
      isSelected={({ task, vehicle }) =>
        task === board.selection.value.task && vehicle === board.selection.value.vehicle
      }
      onSelect={(match) => board.select(match)}
    />
  );
}

/** Each Enter goes on to the next match. */
export function SearchForm<Match>({ label, matchesOf, isSelected, onSelect }: Search<Match>): VNode {
  const words = useSignal('');
  const outcome = useSignal('');
  const find = (event: Event): void => {
    event.preventDefault();
    const matches = words.value.trim() ? matchesOf(words.value.trim().toLowerCase()) : [];
    const last = outcome.value ? matches.findIndex(isSelected) : -1;
    const next = (last + 1) % matches.length;
    outcome.value = matches.length === 0 ? 'No match' : `${next + 1} of ${matches.length}`;
    if (matches.length > 0) onSelect(matches[next]);
  };
  return (
    <form role="search" class="finder" onSubmit={find}>
      <input
        type="search"
        aria-label={label}
        placeholder={label}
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
function matchesOn({ scene, plan }: Board, words: string): { task?: number; vehicle?: number }[] {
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
