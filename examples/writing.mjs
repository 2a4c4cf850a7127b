// What the generators of the examples share.
import { writeFileSync } from 'node:fs';

/** The Park–Miller generator, on (0, 1). */
export function randomFrom(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** One item to a line keeps the file easy to search and to edit. */
export function write(file, content) {
  const fields = Object.entries(content).map(([name, value]) => {
    const items = Array.isArray(value) && value.map((item) => `    ${JSON.stringify(item)}`);
    return `  "${name}": ${items ? `[\n${items.join(',\n')}\n  ]` : JSON.stringify(value)}`;
  });
  writeFileSync(new URL(file, import.meta.url), `{"model": {\n${fields.join(',\n')}\n}}\n`);
}
