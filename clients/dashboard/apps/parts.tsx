// What the pages of apps and experiments share.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { spellNumber, type appApi } from '../lab-contract.js';
import { sentence, when, whole } from '../plan/wording.js';
import { appLink, appRunLink } from '../shell/address.js';
import type { Column } from '../widgets/table.js';

const DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 6 });
const LOOKS: Readonly<Record<string, string>> = { started: 'running', completed: 'succeeded', caught: 'failed' };

/** To six digits, but with all of a whole part. */
export function exact(value: number | undefined): string {
  if (value === undefined) return '';
  if (!Number.isFinite(value)) return String(spellNumber(value));
  return Math.abs(value) >= 1e5 ? whole(value) : DIGITS.format(value);
}

export function signed(value: number | undefined): string {
  return value! > 0 ? `+${exact(value)}` : exact(value);
}

export function assignments(options: Readonly<Record<string, string>>): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

export function hasEnded({ status }: { status: string }): boolean {
  return !['queued', 'running', 'draft', 'started'].includes(status);
}

export function State({ status }: { status: string }): VNode {
  return (
    <span class={`status ${LOOKS[status] ?? status}`}>{status === 'canceled' ? 'Cancelled' : sentence(status)}</span>
  );
}

export function Heading({
  appId,
  section = 'Apps',
  title,
  children,
}: {
  appId?: string;
  section?: string;
  title: string;
  children?: ComponentChildren;
}): VNode {
  useEffect(() => void (document.title = `${title} · Dray`), [title]);
  return (
    <header class="page-head">
      <div>
        <p class="quiet">
          <a href={`#/${section.toLowerCase()}`}>{section}</a> /
          {appId && (
            <>
              {' '}
              <a href={appLink(appId)}>{appId}</a> /
            </>
          )}
        </p>
        <h1>{title}</h1>
      </div>
      <div class="actions">{children}</div>
    </header>
  );
}

/** Those that have a value. */
export function Facts({ of }: { of: Readonly<Record<string, ComponentChildren>> }): VNode {
  return (
    <dl class="fact-list">
      {Object.entries(of).map(([name, value]) =>
        value ? (
          <div>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ) : null,
      )}
    </dl>
  );
}

export function runColumns<Row>(runOf: (row: Row) => appApi.AppRun, indicator: string): Column<Row>[] {
  const columns: Column<appApi.AppRun>[] = [
    { head: 'Run', cell: ({ applicationId, id }) => <a href={appRunLink(applicationId, id)}>{id}</a> },
    { head: 'Input', cell: ({ name, inputId }) => name || inputId },
    { head: 'Version', cell: (run) => run.applicationVersionId },
    { head: 'Status', cell: (run) => <State status={run.status} /> },
    { head: indicator, class: 'number', cell: (run) => exact(run.indicators[indicator]) },
    { head: 'Accepted', cell: (run) => when(run.createdAt) },
  ];
  return columns.map((column) => ({ ...column, cell: (row) => column.cell(runOf(row)) }));
}

/** For a form's `onSubmit`. */
export function submitting(handle: (form: FormData) => Promise<void>): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    void handle(new FormData(event.currentTarget as HTMLFormElement));
  };
}

export function textIn(form: FormData, name: string): string {
  return (form.get(name) as string | null) ?? '';
}

/** From text with `name=value` on each line. */
export function pairsIn(text: string): [name: string, value: string][] {
  const lines = text.split('\n').filter((line) => line.trim());
  return lines.map((line) => line.split(/=(.*)/)).map(([name, value = '']) => [name.trim(), value.trim()]);
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}
