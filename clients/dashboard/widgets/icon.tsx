import type { VNode } from 'preact';

/** Strokes on a square of 16. */
const PATHS = {
  light: 'M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6M8 1v1.5M8 13.5V15M1 8h1.5M13.5 8H15M3 3l1 1M12 12l1 1M3 13l1-1M12 4l1-1',
  dark: 'M13.5 9.5A6 6 0 1 1 6.5 2.5a5 5 0 0 0 7 7',
  key: 'M5 8a3 3 0 1 0 0 6 3 3 0 0 0 0-6M7.2 8.8 14 2M11.5 4.5l2 2',
  pin: 'M5 2h6M6 2v4L4 9.5h8L10 6V2M8 9.5V14.5',
  lock: 'M3.5 7h9v7h-9zM5.5 7V4.5a2.5 2.5 0 0 1 5 0V7',
  warning: 'M8 2 1.5 13.5h13zM8 6.5v3.3M8 11.7v.1',
  up: 'M8 13V3M4 7l4-4 4 4',
  down: 'M8 3v10M4 9l4 4 4-4',
  left: 'M10 3 5 8l5 5',
  right: 'M6 3l5 5-5 5',
  close: 'M4 4l8 8M12 4l-8 8',
  frame: 'M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  stop: 'M4 4h8v8H4z',
  file: 'M8 10V2M5 5l3-3 3 3M2 10v4h12v-4',
};

/** Without a label, it is only an ornament. */
export function Icon({ name, label }: { name: keyof typeof PATHS; label?: string }): VNode {
  return (
    <svg class={`icon ${name}-icon`} viewBox="0 0 16 16" role="img" aria-label={label} aria-hidden={!label}>
      {label && <title>{label}</title>}
      <path d={PATHS[name]} />
    </svg>
  );
}
