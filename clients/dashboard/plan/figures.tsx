import type { VNode } from 'preact';
import type { PlanView, Scene } from '../contract.js';
import type { Board } from './board.js';
import { callsOf, faultsOn, lengthOf, stopsOn } from './routes.js';
import { distance, money, whole } from './wording.js';

/** The plan at a glance. */
export function Figures({ board: { scene, plan } }: { board: Board }): VNode {
  const own = { Vehicles: `${whole(plan.value.routes.length)} of ${whole(scene.vehicles.length)}` };
  return <FigureList scene={scene} plan={plan.value} own={own} />;
}

/** `own` are the figures that follow the cost, by their names. */
export function FigureList({ scene, plan, own }: { scene: Scene; plan: PlanView; own: Record<string, string> }): VNode {
  const { cost, penalties, routes, leftOut } = plan;
  const total = (of: (route: (typeof routes)[number]) => number): number =>
    routes.reduce((sum, route) => sum + of(route), 0);
  const troubles = {
    'Left out': leftOut.filter(({ task }) => scene.tasks[task].kind !== 'loading').length,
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
      {Object.entries(own).map(([name, value]) => figure(name, value))}
      {figure('Stops', whole(total((route) => stopsOn(scene, route).length)))}
      {scene.distanceUnit !== undefined && figure('Distance', distance(scene, total(lengthOf)))}
      {Object.entries(troubles).map(([name, count]) => count > 0 && figure(name, whole(count), true))}
    </dl>
  );
}
