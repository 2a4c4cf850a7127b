import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { apiKey, keyRefusal, adoptKey } from '../server/api.js';
import { Problems } from '../widgets/notices.js';

export function KeyForm(): VNode {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    adoptKey(field.current!.value.trim());
  };
  return (
    <main class="sheet slim">
      <h1>This server needs an API key</h1>
      <p class="quiet">
        Its operator makes one with <code>dray keys create</code>. The key stays in this tab, and shows you only the
        runs that were made with it.
      </p>
      {apiKey.value && <Problems title="The key was refused" faults={[{ path: '', message: keyRefusal.value! }]} />}
      <form class="fields" onSubmit={submit}>
        <label class="wide">
          API key
          <input ref={field} type="password" required pattern="\s*[!-~]+\s*" autocomplete="current-password" />
        </label>
        <button class="primary">Continue</button>
      </form>
    </main>
  );
}
