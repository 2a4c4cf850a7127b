import { printable } from '../../base/printable.js';
import type { Encoder } from './codec.js';
import { toJson, type Json } from './json.js';

const NAME = /^(?!xml)[a-z_][\w.-]*$/i;
const MARKUP = /[&<>"\t\n\r]/g;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * A field is an element, repeated for each entry of a list. A list within a list has an `<item>` for each entry, and a
 * key that XML cannot have for a name becomes `<entry key="…">`.
 */
export function xmlEncoder({ root = 'output' }: { root?: string } = {}): Encoder {
  return {
    contentType: 'application/xml',
    encode: (output) => `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, toJson(output))}\n`,
  };
}

function element(key: string, value: Json): string {
  const [name, attribute] = NAME.test(key) ? [key, ''] : ['entry', ` key="${escape(key)}"`];
  return value === null ? `<${name}${attribute}/>` : `<${name}${attribute}>${content(value)}</${name}>`;
}

function content(value: NonNullable<Json>): string {
  if (typeof value !== 'object') return escape(String(value));
  const fields = Object.entries(Array.isArray(value) ? { item: value } : value);
  return fields.flatMap(([key, field]) => [field].flat().map((entry) => element(key, entry))).join('');
}

/** XML has no way to write most control characters, or U+FFFE and U+FFFF, so those are spelt as in JSON. */
function escape(text: string): string {
  const marked = text.replace(MARKUP, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
  return printable(marked).replace(/[\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
