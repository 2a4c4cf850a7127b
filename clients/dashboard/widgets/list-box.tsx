import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useSize } from './size.js';

const SPARE_ROWS = 4;

interface ListBoxProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  /** In pixels. */
  readonly rowHeight: number;
  /** -1 for none. */
  readonly selected: number;
  readonly onSelect: (item: Item, click?: MouseEvent) => void;
  /** For Enter, and a double click. */
  readonly onOpen?: () => void;
  /** Hears of keys first, and takes one by preventing its default. */
  readonly onKeyDown?: (event: KeyboardEvent) => void;
  readonly children: (item: Item) => ComponentChildren;
}

/** A list to choose from by pointer or keyboard. Only the rows in sight exist, so it may be of any length. */
export function ListBox<Item>(props: ListBoxProps<Item>): VNode {
  const { label, items, rowHeight, selected, onSelect, onOpen, children } = props;
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const { height } = useSize(box);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => {
    if (selected === -1 || height === 0) return;
    const list = box.current!;
    const [least, most] = [(selected + 1) * rowHeight - height, selected * rowHeight];
    const nearest = Math.min(most, Math.max(list.scrollTop, least));
    // A step to the next row scrolls by one. A jump brings the row to the middle.
    list.scrollTop = Math.abs(nearest - list.scrollTop) <= rowHeight ? nearest : (least + most) / 2;
  }, [selected, rowHeight, height]);

  const onKeyDown = (event: KeyboardEvent): void => {
    props.onKeyDown?.(event);
    if (event.defaultPrevented || event.altKey || items.length === 0) return;
    const page = Math.max(1, Math.floor(height / rowHeight) - 1);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    if (event.key === 'Enter') onOpen?.();
    else if (event.key in steps) onSelect(items[Math.max(0, Math.min(items.length - 1, selected + steps[event.key]))]);
    else return;
    event.preventDefault();
  };

  const first = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS);
  const shown = items.slice(first, Math.ceil((top + height) / rowHeight) + SPARE_ROWS);
  return (
    <div
      ref={box}
      class="list-box"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={selected === -1 ? undefined : `${id}-${selected}`}
      onScroll={() => setTop(box.current!.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: `${items.length * rowHeight}px` }}>
        {shown.map((item, offset) => {
          const at = first + offset;
          return (
            <div
              key={at}
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === selected}
              aria-posinset={at + 1}
              aria-setsize={items.length}
              style={{ top: `${at * rowHeight}px`, height: `${rowHeight}px` }}
              onClick={(event) => onSelect(item, event)}
              onDblClick={onOpen}
            >
              {children(item)}
            </div>
          );
        })}
      </div>
    </div>
  );
}
