import { signal } from '@preact/signals';

const read = (): string => location.hash.slice(1) || '/';

/** The part after the `#`, so that the dashboard works under any prefix of a proxy. */
export const address = signal(read());
addEventListener('hashchange', () => (address.value = read()));

export function runLink(runId: string): string {
  return `#/runs/${runId}`;
}

export function appLink(appId: string): string {
  return `#/apps/${appId}`;
}

export function appRunLink(appId: string, runId: string): string {
  return `${appLink(appId)}/runs/${runId}`;
}

export function experimentLink({ appId, kind, id }: Record<'appId' | 'kind' | 'id', string>): string {
  return `${appLink(appId)}/experiments/${kind}/${id}`;
}

export function flowLink(runId: string): string {
  return `#/flows/${runId}`;
}

export function goTo(link: string): void {
  location.hash = link;
}
