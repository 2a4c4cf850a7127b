// The script of an HTML report: one plan, with no server behind it.
import { effect, signal } from '@preact/signals';
import { render } from 'preact';
import type { Report } from './contract.js';
import { PeriodFigures, PeriodPanels } from './days/panels.js';
import { Period } from './days/period.js';
import { fixedStreets } from './map/streets.js';
import { Board } from './plan/board.js';
import { Figures } from './plan/figures.js';
import { PlanPanels } from './plan/panels.js';
import { ThemeSwitch } from './shell/theme.js';
import { SupplyBoard } from './supply/board.js';
import { SupplyFigures, SupplyPanels } from './supply/panels.js';

const { title, scene, plan, points, curve, streets }: Report = JSON.parse(
  document.getElementById('report')!.textContent,
);
const board = new Board(scene, signal(plan), signal(new Set(scene.pins)));
const period = points && new Period(scene, signal(plan));
if (period) effect(() => void (period.evaluation.value = points[plan.frontier!.indexOf(period.point.value)]));
const supply = scene.network && new SupplyBoard(scene, signal(plan));
const background = { streets: streets && fixedStreets(streets) };
const heading = title || 'Plan';
document.title = `${heading} · Dray`;

render(
  <main class="run">
    <header class="run-bar">
      <div class="run-name">
        <h1>{heading}</h1>
        <span class="quiet">Planned by Dray</span>
      </div>
      {period ? (
        <PeriodFigures period={period} />
      ) : supply ? (
        <SupplyFigures board={supply} />
      ) : (
        <Figures board={board} />
      )}
      <div class="actions">
        <ThemeSwitch />
      </div>
    </header>
    {period ? (
      <PeriodPanels period={period} background={background} isFinal />
    ) : supply ? (
      <SupplyPanels board={supply} background={background} />
    ) : (
      <PlanPanels board={board} curve={signal(curve)} background={background} />
    )}
  </main>,
  document.body.appendChild(Object.assign(document.createElement('div'), { className: 'shell' })),
);
