import type { VNode } from 'preact';
import { useId, useRef } from 'preact/hooks';
import type { FrontierPoint } from '../contract.js';
import { figure, money } from '../plan/wording.js';
import { useSize } from '../widgets/size.js';
import type { Period } from './period.js';
import { imbalance } from './wording.js';

const HEIGHT = 170;
const MARGIN = { top: 12, right: 16, bottom: 34, left: 70 };

export function FrontierChart({ period }: { period: Period }): VNode {
  const id = useId();
  const holder = useRef<HTMLDivElement>(null);
  const { width } = useSize(holder);
  const [frontier, chosen] = [period.frontier.value, period.point.value];
  const [cheapest, evenest] = [frontier[0], frontier.at(-1)!];
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0.5);
  const x = ({ cost }: FrontierPoint): number =>
    left + (right - left) * share(cost - cheapest.cost, evenest.cost - cheapest.cost);
  const y = ({ balance }: FrontierPoint): number => bottom - (bottom - top) * share(balance, cheapest.balance);

  const onClick = ({ offsetX, offsetY }: MouseEvent): void => {
    const apart = (point: FrontierPoint): number => Math.hypot(x(point) - offsetX, y(point) - offsetY);
    period.pick(frontier.reduce((nearest, it) => (apart(it) < apart(nearest) ? it : nearest)));
  };
  const at = frontier.indexOf(chosen);
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = {
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      Home: 0,
      End: frontier.length - 1,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    period.pick(frontier[next] ?? chosen);
  };
  const premium = cheapest.cost > 0 ? `${figure(100 * (chosen.cost / cheapest.cost - 1))}% dearer` : 'dearer';
  return (
    <figure class="frontier">
      <figcaption>
        <span>Cost against balance</span>
        <span class="quiet">{frontier.length === 1 ? 'one plan' : at === 0 ? 'the cheapest' : premium}</span>
      </figcaption>
      <div
        ref={holder}
        role="listbox"
        tabIndex={0}
        aria-label="Plans of the frontier"
        aria-activedescendant={`${id}-${at}`}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <svg width={width} height={HEIGHT}>
          <g aria-hidden>
            <path class="axes" d={`M${left} ${top}V${bottom}H${right}`} />
            <text x={left - 8} y={y(cheapest) + 4} text-anchor="end">
              {imbalance(period.scene, cheapest.balance)}
            </text>
            {cheapest.balance > 0 && (
              <text x={left - 8} y={bottom + 4} text-anchor="end">
                even
              </text>
            )}
            <text x={x(cheapest)} y={bottom + 18} text-anchor="middle">
              {figure(cheapest.cost)}
            </text>
            {frontier.length > 1 && (
              <text x={right + 8} y={bottom + 18} text-anchor="end">
                {figure(evenest.cost)}
              </text>
            )}
            <text x={(left + right) / 2} y={bottom + 30} text-anchor="middle">
              {frontier.length > 1 ? 'Pick a plan. Lower is more even.' : 'No other plan is more even.'}
            </text>
            <polyline points={frontier.map((it) => `${x(it)},${y(it)}`).join(' ')} />
          </g>
          {frontier.map((point, index) => (
            <circle
              id={`${id}-${index}`}
              role="option"
              aria-selected={point === chosen}
              aria-label={`Cost ${money(point.cost)}, imbalance ${imbalance(period.scene, point.balance)}`}
              cx={x(point)}
              cy={y(point)}
              r={point === chosen ? 6.5 : 4}
            />
          ))}
        </svg>
      </div>
    </figure>
  );
}
