import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';

export interface Tab {
  readonly name: string;
  readonly count?: number;
  /** Whether the count calls for attention. */
  readonly isAlarming?: boolean;
  readonly show: () => VNode;
}

/** `chosen` holds a tab's name. */
export function Tabs({ label, tabs, chosen }: { label: string; tabs: readonly Tab[]; chosen: Signal<string> }): VNode {
  const id = useId();
  const current = Math.max(
    0,
    tabs.findIndex(({ name }) => name === chosen.value),
  );
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    const next = (current + (key === 'ArrowRight' ? 1 : tabs.length - 1)) % tabs.length;
    chosen.value = tabs[next].name;
    document.getElementById(`${id}-${next}`)!.focus();
  };
  return (
    <>
      <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map(({ name, count, isAlarming }, at) => (
          <button
            role="tab"
            id={`${id}-${at}`}
            aria-selected={at === current}
            tabIndex={at === current ? 0 : -1}
            onClick={() => (chosen.value = name)}
          >
            {name} {count ? <span class={isAlarming ? 'count alarm' : 'count'}>{count}</span> : null}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={`${id}-${current}`}>
        {tabs[current].show()}
      </div>
    </>
  );
}
