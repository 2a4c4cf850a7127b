import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ServerInfo } from '../contract.js';
import { post } from '../server/api.js';
import { goTo, runLink } from '../shell/address.js';
import { useAttempt } from '../widgets/attempt.js';
import { Icon } from '../widgets/icon.js';
import { Problems } from '../widgets/notices.js';
import { TimeLimits } from '../widgets/time-limit.js';
import examples from './examples.json' with { type: 'json' };

export function StartPage({ server }: { server: ServerInfo }): VNode {
  const attempt = useAttempt();
  const seconds = useSignal('30');
  const model = useSignal('');
  const rounding = useSignal('');
  const chosen = useSignal<readonly File[]>([]);
  const picker = useRef<HTMLInputElement>(null);

  const submit = async (files: readonly File[], fields: Record<string, string>): Promise<void> => {
    const form = new FormData();
    for (const file of files) form.append('file', file);
    for (const [name, value] of Object.entries(fields)) form.append(name, value);
    const { id } = await post<{ id: string }>(seconds.value ? `runs?seconds=${seconds.value}` : 'runs', form);
    goTo(runLink(id));
  };
  const open = (files: readonly File[]): void => {
    if (files.length === 0) return;
    chosen.value = withOtherSheet(files, chosen.value);
    void attempt.run(() => submit(chosen.value, { model: model.value, rounding: rounding.value }));
  };
  const openExample = (names: readonly string[]): Promise<void> =>
    attempt.run(async () => {
      chosen.value = [];
      await submit(await Promise.all(names.map(fetchExample)), {});
    });
  const isHovering = useDroppedFiles(open);
  useEffect(() => void (document.title = 'New plan · Dray'), []);

  const faults = attempt.faults.value;
  const isBusy = attempt.isBusy.value;
  const names = chosen.value.map(({ name }) => name).join(' and ');
  return (
    <main class="sheet">
      <h1>Plan some routes</h1>
      <div class={isHovering ? 'drop-zone hovering' : 'drop-zone'} aria-busy={isBusy}>
        <Icon name="file" />
        <strong role="status">{isBusy ? `Reading ${names || 'the example'}…` : 'Drop a file here'}</strong>
        <p class="quiet">
          Orders and vehicles as a workbook or two CSV files, a request of any model, stops-and-vehicles JSON, or a
          benchmark file such as VRPLIB.
        </p>
        <button class="primary" disabled={isBusy} onClick={() => picker.current!.click()}>
          Choose files
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            open([...currentTarget.files!]);
            // So that the same file can be chosen again once it is mended.
            currentTarget.value = '';
          }}
        />
      </div>
      <div class="fields">
        <label>
          Search for
          <select value={seconds} onChange={({ currentTarget }) => (seconds.value = currentTarget.value)}>
            <TimeLimits />
            <option value="">As long as the file says</option>
          </select>
        </label>
        <label>
          Kind of model
          <select value={model} onChange={({ currentTarget }) => (model.value = currentTarget.value)}>
            <option value="">Tell from the file</option>
            {server.models.map((name) => (
              <option>{name}</option>
            ))}
          </select>
        </label>
        <label>
          Rounding in benchmark files
          <select value={rounding} onChange={({ currentTarget }) => (rounding.value = currentTarget.value)}>
            <option value="">As is usual for the file</option>
            {server.roundings.map((name) => (
              <option>{name}</option>
            ))}
          </select>
        </label>
        {faults && names && <button onClick={() => open(chosen.value)}>Try again</button>}
      </div>
      {faults && <Problems title={`${names || 'The example'} cannot be used`} faults={faults} />}
      <h2>Or try an example</h2>
      <div class="cards">
        {examples.map(({ name, about, files }) => (
          <button disabled={isBusy} onClick={() => void openExample(files)}>
            <strong>{name}</strong>
            <span class="quiet">{about}</span>
          </button>
        ))}
      </div>
    </main>
  );
}

/** Orders and vehicles may be chosen one after the other. */
function withOtherSheet(files: readonly File[], earlier: readonly File[]): readonly File[] {
  const isLoneSheet = (list: readonly File[]): boolean => list.length === 1 && /\.[ct]sv$/i.test(list[0].name);
  return isLoneSheet(files) && isLoneSheet(earlier) && files[0].name !== earlier[0].name
    ? [...earlier, ...files]
    : files;
}

async function fetchExample(name: string): Promise<File> {
  return new File([await (await fetch(`dashboard/examples/${name}`)).blob()], name);
}

/** Takes files that are dropped anywhere on the page. Tells whether some are over it. */
function useDroppedFiles(onFiles: (files: readonly File[]) => void): boolean {
  const isHovering = useSignal(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (event: DragEvent): void => {
      event.preventDefault();
      isHovering.value = event.type === 'dragover';
      if (event.type === 'drop') onFiles([...(event.dataTransfer?.files ?? [])]);
    };
    for (const name of ['dragover', 'dragleave', 'drop'] as const) addEventListener(name, listen, listening);
    return () => listening.abort();
  });
  return isHovering.value;
}
