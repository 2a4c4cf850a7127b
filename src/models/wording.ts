const LONGEST_QUOTE = 100;

/** A user's text, fit to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** A number without the noise that passing through a 32-bit float adds to a fraction. */
export function figure(value: number): string {
  return String(Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(7)));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few of `total` items, and how many more there are. */
export function listed(examples: readonly string[], total: number): string {
  return `${examples.join(', ')}${total > examples.length ? ` and ${total - examples.length} more` : ''}`;
}
