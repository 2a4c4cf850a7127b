import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../widgets/icon.js';
import type { Background, BaseMap } from './base-map.js';

interface Props {
  readonly label: string;
  /** The map is made anew whenever this changes. */
  readonly make: (element: HTMLElement) => BaseMap;
  /** Absent if there is no one to give credit to. */
  readonly credited?: Background;
  /** Further tools. */
  readonly children?: ComponentChildren;
}

/** A map with its tools, credit and hint. */
export function MapFrame({ label, make, credited, children }: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<BaseMap>();
  useEffect(() => {
    const made = make(element.current!);
    setView(made);
    return () => made.dispose();
  }, [make]);
  const credit = credited?.streets ? '© OpenStreetMap contributors' : credited?.tiles?.attribution;
  const tool = (name: string, icon: 'plus' | 'minus' | 'frame', use: () => unknown): VNode => (
    <button class="square" aria-label={name} title={name} onClick={use}>
      <Icon name={icon} />
    </button>
  );
  return (
    <>
      <div ref={element} role="application" aria-label={`${label}. Arrow keys move it; plus and minus zoom.`} />
      <div class="map-tools">
        {tool('Zoom in', 'plus', () => view?.map.zoomIn())}
        {tool('Zoom out', 'minus', () => view?.map.zoomOut())}
        {tool('Show the whole plan', 'frame', () => view?.showAll())}
        {children}
      </div>
      {credit && <small class="credit">{credit}</small>}
      {view && <MapHint view={view} />}
    </>
  );
}

function MapHint({ view }: { view: BaseMap }): VNode | null {
  const hint = view.hint.value;
  if (!hint) return null;
  const side = hint.x > view.map.getSize().x / 2 ? 'leftward' : '';
  return (
    <div class={`hint ${side}`} style={{ left: `${hint.x}px`, top: `${hint.y}px` }}>
      <strong>{hint.title}</strong> {hint.note}
    </div>
  );
}
