import { signal } from '@preact/signals';

const read = (): string => location.hash.slice(1) || '/';

/** The part after the `#`, so that the dashboard works under any prefix of a proxy. */
export const address = signal(read());
addEventListener('hashchange', () => (address.value = read()));

export function runLink(runId: string): string {
  return `#/runs/${runId}`;
}

export function goTo(link: string): void {
  location.hash = link;
}
