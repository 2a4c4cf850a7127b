import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { markdownTable } from 'markdown-table';
import { count, figure } from '../dist/cli/numbers.js';

/** The first row is the heading. All columns but the first hold figures. */
export function table(rows: readonly (readonly string[])[]): string {
  const escaped = rows.map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  return markdownTable(escaped, { align: rows[0].map((_, column) => (column > 0 ? 'r' : 'l')) });
}

export function percent(value: number): string {
  // Without this, a value just below zero would print as -0.00.
  return `${figure(Math.abs(value) < 0.005 ? 0 : value, 2)}%`;
}

/** The command and the hardware, without which a figure means little. */
export function provenance(): string {
  const words = process.argv
    .slice(2)
    // A database's URL may hold a password.
    .map((word) => word.replace(/postgres(ql)?:\/\/.*/, 'URL'))
    .map((word) => (/^[\w./,=:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  const machine = [
    cpus()[0]?.model.trim() ?? 'an unknown processor',
    count(availableParallelism(), 'core'),
    `${figure(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${process.arch}`,
    `Node ${process.versions.node}`,
  ];
  return `\`npm run bench -- ${words.join(' ')}\` on ${machine.join(', ')}.`;
}
