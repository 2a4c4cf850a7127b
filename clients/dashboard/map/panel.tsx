import type { ComponentChildren, VNode } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import type { Editor } from '../edit/editor.js';
import type { Board } from '../plan/board.js';
import { Empty } from '../widgets/notices.js';
import type { Background } from './base-map.js';
import { MapFrame } from './frame.js';
import { KerbsideKey } from './kerbside-key.js';
import { PlanMap } from './plan-map.js';
import { fixedStreets } from './streets.js';

interface Props {
  readonly board: Board;
  readonly background: Background;
  readonly editor?: Editor;
}

/** The children lie over it. */
export function MapPanel({ children, ...props }: Props & { readonly children?: ComponentChildren }): VNode {
  return (
    <section class="map-panel" aria-label="Map">
      {props.board.scene.ground === 'none' ? (
        <Empty title="There is nothing to put on a map">Give the model's locations a geocode or a point.</Empty>
      ) : (
        <MapView {...props} />
      )}
      {children}
    </section>
  );
}

function MapView({ board, background: usual, editor }: Props): VNode {
  const own = board.scene.kerbside?.streets;
  const background = useMemo(() => (own ? { streets: fixedStreets(own) } : usual), [own, usual]);
  const make = useCallback(
    (element: HTMLElement) => new PlanMap(element, board, background, editor),
    [board, background, editor],
  );
  return (
    <>
      <MapFrame
        label="Map of the routes"
        make={make}
        credited={own || board.scene.ground !== 'globe' ? undefined : background}
      >
        {board.selectedRoute.value && <button onClick={() => board.zoomToSelection()}>Zoom to route</button>}
      </MapFrame>
      {board.scene.kerbside && <KerbsideKey board={board} />}
    </>
  );
}
