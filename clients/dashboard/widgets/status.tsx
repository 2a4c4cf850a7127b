import type { VNode } from 'preact';
import type { RunSummary } from '../contract.js';

const WORDS = {
  queued: 'Queued',
  running: 'Searching',
  succeeded: 'Finished',
  failed: 'Failed',
  canceled: 'Cancelled',
};

export function Status({ status }: Pick<RunSummary, 'status'>): VNode {
  return <span class={`status ${status}`}>{WORDS[status]}</span>;
}

export function isUnderWay({ status }: RunSummary): boolean {
  return status === 'queued' || status === 'running';
}

export function titleOf({ title, model, id, appId }: RunSummary): string {
  return title || (appId ? id : `${model} ${id.slice(0, 8)}`);
}
