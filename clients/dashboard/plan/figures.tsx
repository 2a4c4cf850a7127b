import type { VNode } from 'preact';
import type { Board } from './board.js';
import { callsOf, faultsOn, lengthOf, stopsOn } from './routes.js';
import { distance, money, whole } from './wording.js';

/** The plan at a glance. */
export function Figures({ board }: { board: Board }): VNode {
  const { scene } = board;
  const { cost, penalties, routes } = board.plan.value;
  const total = (of: (route: (typeof routes)[number]) => number): number =>
    routes.reduce((sum, route) => sum + of(route), 0);
  const troubles = {
    'Left out': board.leftOut.value.length,
    Late: total((route) => callsOf(scene, route).filter(({ visit }) => visit.late).length),
    'Rules broken': total((route) => faultsOn(route).length),
  };
  const figure = (name: string, value: string, isTrouble = false): VNode => (
    <div class={isTrouble ? 'worse' : undefined}>
      <dt>{name}</dt>
      <dd>{value}</dd>
    </div>
  );
  return (
    <dl class="figures" aria-label="The plan in figures">
      {figure(penalties > 0 ? 'Cost before penalties' : 'Cost', money(cost - penalties))}
      {figure('Vehicles', `${whole(routes.length)} of ${whole(scene.vehicles.length)}`)}
      {figure('Stops', whole(total((route) => stopsOn(scene, route).length)))}
      {scene.distanceUnit !== undefined && figure('Distance', distance(scene, total(lengthOf)))}
      {Object.entries(troubles).map(([name, count]) => count > 0 && figure(name, whole(count), true))}
    </dl>
  );
}
