import type { VNode } from 'preact';
import { faultsOn } from '../plan/routes.js';
import { counted, money } from '../plan/wording.js';
import type { Editor } from './editor.js';

/** What Evaluate says of the changes so far. */
export function ChangesBar({ editor }: { editor: Editor }): VNode | null {
  if (!editor.hasChanges.value) return null;
  const { cost, routes } = editor.plan.value;
  const change = cost - editor.original.value.cost;
  const broken = routes.flatMap(faultsOn).length;
  const isSame = money(Math.abs(change)) === money(0);
  return (
    <section class="changes" aria-label="Your changes">
      <p role="status">
        <strong>With your changes</strong> the plan costs{' '}
        <strong class={isSame ? '' : change > 0 ? 'worse' : 'better'}>
          {isSame ? 'the same' : `${money(Math.abs(change))} ${change > 0 ? 'more' : 'less'}`}
        </strong>{' '}
        and breaks {broken > 0 ? <strong class="worse">{counted(broken, 'rule')}</strong> : 'no rule'}.
        {editor.scene.canPin && (
          <span class="quiet">
            {' '}
            Re-optimising may move any stop that is not pinned ({editor.pins.value.size || 'none'} so far).
          </span>
        )}
      </p>
      <div class="actions">
        <button onClick={() => editor.undo()}>Undo</button>
        <button onClick={() => editor.discard()}>Discard</button>
        <button onClick={() => void editor.submit()}>Save as a new run</button>
      </div>
    </section>
  );
}
