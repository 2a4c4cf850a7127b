import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  readonly label: string;
  /** Each is its own label, or a value and a label. */
  readonly choices: readonly (string | readonly [value: string, label: string])[];
  /** In a form. */
  readonly name?: string;
  readonly value?: string;
  readonly initial?: string;
  readonly onChange?: (value: string) => void;
}

export function Choice({ label, choices, name, value, initial, onChange }: Props): VNode {
  const pairs = choices.map((choice) => (typeof choice === 'string' ? [choice, choice] : choice));
  const [own, setOwn] = useState(initial);
  const chosen = value ?? own;
  return (
    <label>
      {label}
      <select name={name} aria-label={label} onInput={({ currentTarget }) => (onChange ?? setOwn)(currentTarget.value)}>
        {pairs.map(([key, text]) => (
          <option key={key} value={key} selected={key === chosen}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
