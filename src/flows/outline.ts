// A graph as it is stored and shown.
import type { Graph } from './graph.js';

/** Mermaid would take a node with one of these ids for its own word. */
const MERMAID_WORDS = /^(end|graph|subgraph|flowchart|style|class|classDef|click|linkStyle|direction)(-|$)|--/;

/** It is stored as JSON, so fields may be added but not changed. */
export interface StepOutline {
  readonly name: string;
  readonly kind: string;
  readonly description: string;
  /** Such as `trials.each()`. */
  readonly needs: readonly string[];
  /** The key or position by which the step gets each of those. */
  readonly needKeys: readonly string[];
  readonly after: readonly string[];
  readonly isFannedOut: boolean;
  readonly repeat?: number;
  readonly isRemote: boolean;
}

export function outlineOf({ steps }: Graph): StepOutline[] {
  return steps.map(({ name, definition, description, needs, after, axes, repeat, remote }) => ({
    name,
    kind: definition.kind,
    description,
    needs: needs.map(([, { label }]) => label),
    needKeys: needs.map(([key]) => key),
    after,
    isFannedOut: axes.length > 0,
    repeat,
    isRemote: remote !== undefined,
  }));
}

export function toMermaid(steps: readonly StepOutline[]): string {
  const idOf = (name: string): string => (MERMAID_WORDS.test(name) ? `_${name.replaceAll('-', '_')}` : name);
  const node = (name: string): string => `${idOf(name)}(${idOf(name) === name ? name : `"${name}"`})`;
  const exits = new Map(steps.map(({ name, repeat }) => [name, idOf(repeat ? `${name}_join` : name)]));
  const nodes = steps.flatMap(({ name, repeat }) => {
    if (!repeat) return [node(name)];
    const copies = Array.from({ length: repeat }, (_, copy) => `${name}_${copy}`);
    const lines = copies.flatMap((copy) => [
      node(copy),
      `${idOf(name)} --> ${idOf(copy)}`,
      `${idOf(copy)} --> ${exits.get(name)}`,
    ]);
    return [`${idOf(name)}{ }`, `${exits.get(name)}{ }`, ...lines];
  });
  const edges = steps.flatMap(({ name, after }) => after.map((earlier) => `${exits.get(earlier)} --> ${idOf(name)}`));
  return ['graph LR', ...[...nodes, ...edges].map((line) => `  ${line}`)].join('\n');
}

export function describeGraph(graph: Graph, drayVersion: string, withLink: boolean): string[] {
  const steps = outlineOf(graph);
  const mermaid = toMermaid(steps);
  const width = Math.max(...steps.map(({ name }) => name.length));
  const lineOf = ({ name, description, needs, repeat, isRemote }: StepOutline): string => {
    const notes = [
      needs.length > 0 && `needs ${needs.join(', ')}`,
      repeat && `${repeat} copies`,
      isRemote && 'remote',
    ].filter(Boolean);
    return `  ${name.padEnd(width)}  ${[description, notes.length > 0 && `(${notes.join('; ')})`].filter(Boolean).join(' ')}`.trimEnd();
  };
  return [
    `Flow ${graph.name}, on Dray ${drayVersion} and Node ${process.versions.node}`,
    ...(graph.description ? [graph.description] : []),
    ...steps.map(lineOf),
    ...mermaid.split('\n'),
    ...(withLink ? [`https://mermaid.ink/svg/${Buffer.from(mermaid).toString('base64')}`] : []),
  ];
}
