import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Editor } from '../edit/editor.js';
import type { Board } from '../plan/board.js';
import { Icon } from '../widgets/icon.js';
import { Empty } from '../widgets/notices.js';
import { KerbsideKey } from './kerbside-key.js';
import { PlanMap, type Background } from './plan-map.js';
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
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<PlanMap>();
  useEffect(() => {
    const made = new PlanMap(element.current!, board, background, editor);
    setView(made);
    return () => made.dispose();
  }, [board, background, editor]);
  const credit = background.streets ? '© OpenStreetMap contributors' : background.tiles?.attribution;
  const tool = (label: string, icon: 'plus' | 'minus' | 'frame', use: () => unknown): VNode => (
    <button class="square" aria-label={label} title={label} onClick={use}>
      <Icon name={icon} />
    </button>
  );
  return (
    <>
      <div ref={element} role="application" aria-label="Map of the routes. Arrow keys move it; plus and minus zoom." />
      <div class="map-tools">
        {tool('Zoom in', 'plus', () => view?.map.zoomIn())}
        {tool('Zoom out', 'minus', () => view?.map.zoomOut())}
        {tool('Show the whole plan', 'frame', () => view?.showAll())}
        {board.selectedRoute.value && <button onClick={() => board.zoomToSelection()}>Zoom to route</button>}
      </div>
      {board.scene.kerbside && <KerbsideKey board={board} />}
      {credit && !own && board.scene.ground === 'globe' && <small class="credit">{credit}</small>}
      {view && <MapHint view={view} />}
    </>
  );
}

function MapHint({ view }: { view: PlanMap }): VNode | null {
  const hint = view.hint.value;
  if (!hint) return null;
  const side = hint.x > view.map.getSize().x / 2 ? 'leftward' : '';
  return (
    <div class={`hint ${side}`} style={{ left: `${hint.x}px`, top: `${hint.y}px` }}>
      <strong>{hint.title}</strong> {hint.note}
    </div>
  );
}
