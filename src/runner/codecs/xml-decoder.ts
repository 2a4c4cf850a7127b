import { DEFAULT_MAX_NESTING } from '../../formats/nesting.js';
import type { TextFile } from '../../formats/text.js';
import { requireText, type Decoder } from './codec.js';

interface Element {
  readonly fields: Map<string, unknown[]>;
  text: string;
}

/**
 * Gives the content of the root element. An element with only text is that text. Any other is an object of its children,
 * its attributes as `@name` and its text as `#text`. Children are a list if they repeat, or are named in `lists`.
 */
export function xmlDecoder<Input = unknown>({ lists = [] }: { lists?: readonly string[] } = {}): Decoder<Input> {
  return { decode: async (bytes, name) => (await parse(requireText(bytes, name), lists)) as Input };
}

async function parse(file: TextFile, lists: readonly string[]): Promise<unknown> {
  const { SaxesParser } = await import('saxes');
  file.requireUnicode();
  // A blank line before the declaration is against the rules, but is what pasting leaves.
  const start = file.text.search(/\S/);
  const parser = new SaxesParser();
  const here = (): number => Math.min(start + parser.position, file.text.length) - 1;
  const open: Element[] = [{ fields: new Map(), text: '' }];
  const addText = (text: string): void => void (open.at(-1)!.text += text);

  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ attributes }) => {
    const fields = new Map(Object.entries(attributes).map(([key, value]) => [`@${key}`, [value]]));
    if (open.push({ fields, text: '' }) <= DEFAULT_MAX_NESTING + 1) return;
    throw file.errorAt(
      here(),
      `is past the limit on XML nesting, ${DEFAULT_MAX_NESTING} levels`,
      undefined,
      'exhausted',
    );
  });
  parser.on('closetag', ({ name }) => {
    const value = valueOf(open.pop()!, lists);
    const { fields } = open.at(-1)!;
    if (!fields.get(name)?.push(value)) fields.set(name, [value]);
  });
  parser.on('error', ({ message }) => {
    throw file.errorAt(here(), `the XML is broken: ${message.replace(/^[\d:]+ |\.$/g, '')}`);
  });
  parser.write(file.text.slice(start)).close();
  const [[root]] = open[0].fields.values();
  return root;
}

function valueOf({ fields, text }: Element, lists: readonly string[]): unknown {
  if (fields.size === 0) return text.trim();
  const entries = [...fields].map(([key, values]) => [
    key,
    values.length > 1 || lists.includes(key) ? values : values[0],
  ]);
  return Object.fromEntries(text.trim() === '' ? entries : [...entries, ['#text', text.trim()]]);
}
