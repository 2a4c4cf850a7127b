import { Graph, layout } from '@dagrejs/dagre';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FlowStepView } from '../lab-contract.js';
import { whole } from '../plan/wording.js';

const BOX = { width: 150, height: 58 };
/** The first that any of a step's tasks has is the step's. */
const STATUSES = ['failed', 'running', 'queued', 'canceled', 'caught', 'succeeded', 'skipped'];

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Props {
  readonly steps: readonly FlowStepView[];
  readonly chosen?: string;
  readonly choose: (step: string) => void;
}

export function StepGraph({ steps, chosen, choose }: Props): VNode {
  // A run's steps never change.
  const { width, height, centres, edges } = useMemo(() => layOut(steps), []);
  return (
    <div class="step-graph" role="group" aria-label="Steps">
      <div style={{ width: `${width}px`, height: `${height}px` }}>
        <svg width={width} height={height} aria-hidden>
          <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {edges.map(({ points, label }) => (
            <>
              <path class="edge" d={curveThrough(points)} marker-end="url(#arrow)" />
              <text x={points[points.length >> 1].x} y={points[points.length >> 1].y - 6}>
                {label}
              </text>
            </>
          ))}
        </svg>
        {steps.map(({ name, description, counts }, at) => {
          const status = STATUSES.find((it) => counts[it] > 0) ?? 'waiting';
          const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
          const done = (counts.succeeded ?? 0) + (counts.skipped ?? 0) + (counts.caught ?? 0);
          const place = {
            left: `${centres[at].x - BOX.width / 2}px`,
            top: `${centres[at].y - BOX.height / 2}px`,
            width: `${BOX.width}px`,
            height: `${BOX.height}px`,
          };
          return (
            <button
              style={place}
              title={description || name}
              aria-pressed={name === chosen}
              onClick={() => choose(name)}
            >
              <strong class="name">{name}</strong>
              <span class={`status ${status === 'caught' ? 'failed' : status}`}>
                {total > 1 ? `${whole(done)} of ${whole(total)} done` : status}
              </span>
            </button>
          );
        })}
      </div>
    </div>
  );
}

function layOut(steps: readonly FlowStepView[]): {
  width: number;
  height: number;
  centres: Point[];
  edges: { points: Point[]; label: string }[];
} {
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: 56, nodesep: 24, marginx: 16, marginy: 20 });
  const indexOf = (name: string): string => String(steps.findIndex((step) => step.name === name));
  for (const { name, after, needs } of steps) {
    graph.setNode(indexOf(name), { ...BOX });
    for (const earlier of after) {
      const operations = needs
        .filter((need) => need.startsWith(`${earlier}.`))
        .flatMap((need) => need.match(/(each|join)(?=\(\))/g)?.slice(-1) ?? []);
      graph.setEdge(indexOf(earlier), indexOf(name), { label: [...new Set(operations)].join(', ') });
    }
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    centres: steps.map((_, at) => graph.node(String(at))),
    edges: graph.edges().map((edge) => graph.edge(edge)),
  };
}

function curveThrough([first, ...rest]: readonly Point[]): string {
  const bends = rest
    .slice(0, -1)
    .map(({ x, y }, at) => `Q${x} ${y} ${(x + rest[at + 1].x) / 2} ${(y + rest[at + 1].y) / 2}`);
  return `M${first.x} ${first.y}${bends.join('')}L${rest.at(-1)!.x} ${rest.at(-1)!.y}`;
}
