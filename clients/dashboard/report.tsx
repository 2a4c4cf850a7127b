// The script of an HTML report: one plan, with no server behind it.
import { signal } from '@preact/signals';
import { render } from 'preact';
import type { Report } from './contract.js';
import { fixedStreets } from './map/streets.js';
import { Board } from './plan/board.js';
import { Figures } from './plan/figures.js';
import { PlanPanels } from './plan/panels.js';
import { ThemeSwitch } from './shell/theme.js';

const { title, scene, plan, curve, streets }: Report = JSON.parse(document.getElementById('report')!.textContent);
const board = new Board(scene, signal(plan), signal(new Set(scene.pins)));
const heading = title || 'Plan';
document.title = `${heading} · Dray`;

render(
  <main class="run">
    <header class="run-bar">
      <div class="run-name">
        <h1>{heading}</h1>
        <span class="quiet">Planned by Dray</span>
      </div>
      <Figures board={board} />
      <div class="actions">
        <ThemeSwitch />
      </div>
    </header>
    <PlanPanels board={board} curve={signal(curve)} background={{ streets: streets && fixedStreets(streets) }} />
  </main>,
  document.body.appendChild(Object.assign(document.createElement('div'), { className: 'shell' })),
);
