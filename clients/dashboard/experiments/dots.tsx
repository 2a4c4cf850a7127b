import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { exact } from '../apps/parts.js';
import { useSize } from '../widgets/size.js';
import { scaleOf } from './scale.js';

const HEIGHT = 200;
const MARGIN = { left: 72, right: 14, top: 12, bottom: 26 };
/** Beyond this many, a line has no dots. */
const MOST_DOTS_ON_LINE = 100;

export interface Dot {
  readonly x: number;
  readonly y: number;
  readonly title?: string;
  readonly class?: string;
}

interface Props {
  readonly label: string;
  readonly dots: readonly Dot[];
  readonly isJoined?: boolean;
  /** Each dot then stands on a stem from zero. */
  readonly hasStems?: boolean;
  /** Shaded stretches of x. */
  readonly bands?: readonly { from: number; to: number; class: string; title: string }[];
  /** What to write under the two ends. By default, their values. */
  readonly ends?: readonly [string, string];
}

export function Dots({ label, dots, isJoined, hasStems, bands = [], ends }: Props): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const { width } = useSize(holder);
  const across = scaleOf([...dots.map(({ x }) => x), ...bands.flatMap(({ from, to }) => [from, to])]);
  const up = scaleOf([...dots.map(({ y }) => y), ...(hasStems ? [0] : [])]);
  const [left, right, floor] = [MARGIN.left, Math.max(MARGIN.left, width - MARGIN.right), HEIGHT - MARGIN.bottom];
  const xOf = (x: number): number => left + across.share(x) * (right - left);
  const yOf = (y: number): number => floor - 8 - up.share(y) * (floor - MARGIN.top - 16);
  const isZeroApart = Math.min(up.share(0), 1 - up.share(0)) > 0.1;
  const levels = dots.length > 0 ? [...new Set([up.least, up.most, ...(hasStems && isZeroApart ? [0] : [])])] : [];
  const [first, last] = ends ?? [exact(across.least), exact(across.most)];
  return (
    <div ref={holder} class="dots">
      <svg width={width} height={HEIGHT} role="img" aria-label={label}>
        {bands.map((band) => (
          <rect
            class={band.class}
            x={xOf(band.from)}
            width={xOf(band.to) - xOf(band.from)}
            y={MARGIN.top}
            height={floor - MARGIN.top}
          >
            <title>{band.title}</title>
          </rect>
        ))}
        {levels.map((level) => (
          <>
            <line class="level" x1={left} x2={right} y1={yOf(level)} y2={yOf(level)} />
            <text x={left - 8} y={yOf(level) + 4} text-anchor="end">
              {exact(level)}
            </text>
          </>
        ))}
        {hasStems && (
          <path
            class="stems"
            d={`M${left} ${yOf(0)}H${right}${dots.map(({ x, y }) => `M${xOf(x)} ${yOf(0)}V${yOf(y)}`).join('')}`}
          />
        )}
        {isJoined && <polyline points={dots.map(({ x, y }) => `${xOf(x)},${yOf(y)}`).join(' ')} />}
        {(!isJoined || dots.length <= MOST_DOTS_ON_LINE) &&
          dots.map((dot) => (
            <circle
              class={dot.class}
              cx={xOf(dot.x)}
              cy={yOf(dot.y)}
              r={isJoined || dots.length > MOST_DOTS_ON_LINE ? 2.5 : 4.5}
            >
              <title>{dot.title ?? `${exact(dot.x)}: ${exact(dot.y)}`}</title>
            </circle>
          ))}
        <text x={left} y={HEIGHT - 8}>
          {first}
        </text>
        <text x={right} y={HEIGHT - 8} text-anchor="end">
          {last}
        </text>
      </svg>
    </div>
  );
}
