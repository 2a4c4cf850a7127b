import { computed, effect, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Icon } from '../widgets/icon.js';
import { recall, remember } from './storage.js';

const query = matchMedia('(prefers-color-scheme: dark)');
const isSystemDark = signal(query.matches);
query.addEventListener('change', () => (isSystemDark.value = query.matches));
const chosen = signal(recall('localStorage', 'theme'));

export const isDark = computed(() => (chosen.value ? chosen.value === 'dark' : isSystemDark.value));
effect(() => void (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'));

/** One of the style sheet's colours, for a canvas. */
export function ink(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function ThemeSwitch(): VNode {
  const other = isDark.value ? 'light' : 'dark';
  const choose = (): void => {
    // Going back to the system's theme means following it again.
    chosen.value = (other === 'dark') === isSystemDark.value ? undefined : other;
    remember('localStorage', 'theme', chosen.value);
  };
  return (
    <button
      class="plain square"
      onClick={choose}
      aria-label={`Use the ${other} theme`}
      title={`Use the ${other} theme`}
    >
      <Icon name={other} />
    </button>
  );
}
