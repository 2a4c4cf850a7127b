import { useSignal, type ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Download } from '../contract.js';
import { call, download } from '../server/api.js';
import type { RunFeed } from '../server/run-feed.js';
import type { Attempt } from '../widgets/attempt.js';
import { Icon } from '../widgets/icon.js';
import { isUnderWay, titleOf } from '../widgets/status.js';
import { TimeLimits } from '../widgets/time-limit.js';

const DOWNLOADS: Readonly<Record<Download, string>> = {
  html: 'This view, as one HTML file',
  csv: 'A spreadsheet of stops (CSV)',
  geojson: 'Routes for a GIS (GeoJSON)',
  json: 'The whole response (JSON)',
};

/** Makes new runs of the plan on show. */
export interface Reviser {
  /** Whether that differs from the run's own. */
  readonly hasMoves: ReadonlySignal<boolean>;
  readonly isOpen: ReadonlySignal<boolean>;
  submit(seconds?: number): Promise<void>;
}

interface Props {
  readonly feed: RunFeed;
  /** Absent while there is no plan to show. */
  readonly reviser?: Reviser;
  readonly attempt: Attempt;
}

export function RunActions({ feed, reviser, attempt }: Props): VNode | null {
  const seconds = useSignal('10');
  const isStopping = useSignal(false);
  const run = feed.run.value;
  if (!run) return null;
  if (isUnderWay(run) && !feed.hasEnded.value) {
    const stop = async (): Promise<void> => {
      await call(`runs/${run.id}/stop`, { method: 'POST' });
      isStopping.value = true;
    };
    return (
      <div class="actions">
        <button class="primary" disabled={isStopping} onClick={() => void attempt.run(stop)}>
          <Icon name="stop" /> {isStopping.value ? 'Stopping…' : 'Stop and keep the best plan'}
        </button>
      </div>
    );
  }
  return (
    <div class="actions">
      {feed.scene.value?.calendar && reviser?.hasMoves.value && (
        <button onClick={() => void reviser.submit()}>Save as a new run</button>
      )}
      {reviser && (
        <span class="joined">
          <button
            class="primary"
            disabled={!reviser.isOpen.value}
            onClick={() => void reviser.submit(Number(seconds.value))}
          >
            Re-optimise
          </button>
          <select
            aria-label="Time for re-optimising"
            value={seconds}
            onChange={({ currentTarget }) => (seconds.value = currentTarget.value)}
          >
            <TimeLimits />
          </select>
        </span>
      )}
      {(reviser || feed.plan.value || run.status === 'succeeded') && (
        <Downloads feed={feed} reviser={reviser} attempt={attempt} />
      )}
    </div>
  );
}

function Downloads({ feed, reviser, attempt }: Props): VNode {
  const id = useId();
  const run = feed.run.value!;
  const { calendar, network } = feed.scene.value ?? {};
  const hasItinerary = calendar || ['routing', 'stops', 'streets'].includes(run.model);
  const offered: Download[] =
    reviser || network ? (hasItinerary ? ['html', 'csv', 'geojson', 'json'] : ['html', 'json']) : ['json'];
  const stem = titleOf(run).replace(/(\.\w+)?( \+ .*)?$/, '');
  return (
    <>
      <button popovertarget={id}>Download</button>
      <div id={id} popover="auto" class="menu">
        {reviser?.hasMoves.value && (
          <p class="quiet">
            {calendar
              ? 'The CSV and GeoJSON are of the cheapest plan. Save this one as a new run first.'
              : 'These leave out your changes. Save them as a new run first.'}
          </p>
        )}
        {offered.map((format) => (
          <button
            class="plain"
            popovertarget={id}
            onClick={() => void attempt.run(() => download(`runs/${run.id}/plan/${format}`, `${stem}-plan.${format}`))}
          >
            {DOWNLOADS[format]}
          </button>
        ))}
      </div>
    </>
  );
}
