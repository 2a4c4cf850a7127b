import type { ComponentChildren, VNode } from 'preact';
import type { Fault } from '../contract.js';
import { sentence } from '../plan/wording.js';

export function Problems({ title, faults }: { title: string; faults: readonly Fault[] }): VNode {
  return (
    <section class="problems" role="alert">
      <h2>{title}</h2>
      <ul>
        {faults.map(({ path, id, value, message }) => (
          <li>
            {(path || id) && <code>{[path, id === undefined ? [] : `(${JSON.stringify(id)})`].flat().join(' ')}</code>}{' '}
            <span>
              {path ? message : sentence(message)}
              {value !== undefined && `; got ${value}`}
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}
