/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Text that cannot move the cursor, change colours or forge a line. In JSON, its escapes keep their meaning. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function jsonLine(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
  return `${printable(JSON.stringify(value, replacer))}\n`;
}

export function printWarning(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}
