import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { MapPanel } from '../map/panel.js';
import type { Background } from '../map/base-map.js';
import { Details } from '../plan/details.js';
import { FigureList } from '../plan/figures.js';
import { Finder } from '../plan/finder.js';
import { Lists } from '../plan/panels.js';
import { Timeline } from '../plan/timeline.js';
import { counted, whole } from '../plan/wording.js';
import { Icon } from '../widgets/icon.js';
import { Tabs } from '../widgets/tabs.js';
import { FrontierChart } from './frontier-chart.js';
import type { Period } from './period.js';
import { dayName, imbalance, workloadUnit } from './wording.js';
import { WorkloadCalendar } from './workload-calendar.js';

interface Props {
  readonly period: Period;
  readonly background: Background;
  readonly isFinal: boolean;
}

/** The view of a frontier that the dashboard and the HTML report share. */
export function PeriodPanels({ period, background, isFinal }: Props): VNode {
  const { board, scene } = period;
  const lower = useSignal('Calendar');
  const tabs = [
    { name: 'Calendar', show: () => <WorkloadCalendar period={period} /> },
    { name: 'Timeline', show: () => <Timeline board={board} /> },
  ];
  return (
    <div
      class="panels of-days"
      style={{ '--vehicles': scene.vehicles.length }}
      onKeyDown={({ key }) => key === 'Escape' && board.select({})}
    >
      <section class="overview" aria-label="Overview">
        <FrontierChart period={period} />
        <Lists board={board} isFinal={isFinal} />
      </section>
      <MapPanel board={board} background={background}>
        <DayStepper period={period} />
      </MapPanel>
      <section class="details" aria-label="Selection">
        <Finder board={board} />
        <Details board={board} />
        <DaysOfStop period={period} />
      </section>
      <section class="days" aria-label="Days">
        <Tabs label="Views of the days" tabs={tabs} chosen={lower} />
        {lower.value === 'Calendar' && <small class="quiet">{workloadUnit(scene)}</small>}
      </section>
    </div>
  );
}

export function PeriodFigures({ period: { scene, whole: plan, evaluation } }: { period: Period }): VNode {
  const { routes, frontier } = plan.value;
  const fleet = `${whole(new Set(routes.map(({ vehicle }) => vehicle)).size)} of ${whole(scene.vehicles.length)}`;
  const own = {
    Imbalance: imbalance(scene, frontier![0].balance),
    [scene.model === 'territory' ? 'Territories' : 'Vehicles']: fleet,
    Routes: whole(routes.length),
  };
  return evaluation.value ? <FigureList scene={scene} plan={plan.value} own={own} /> : <span class="figures" />;
}

function DayStepper({ period }: { period: Period }): VNode {
  const [day, { days, weekLength }] = [period.day.value, period.calendar];
  const step = (by: number, label: string): VNode => (
    <button class="square" aria-label={label} title={label} onClick={() => period.showDay((day + by + days) % days)}>
      <Icon name={by < 0 ? 'left' : 'right'} />
    </button>
  );
  return (
    <div class="day-stepper">
      {step(-1, 'The day before')}
      <span role="status">
        <strong>{dayName(day)}</strong>{' '}
        <span class="quiet">{days > weekLength ? `in week ${Math.floor(day / weekLength) + 1}` : `of ${days}`}</span>
      </span>
      {step(1, 'The day after')}
    </div>
  );
}

function DaysOfStop({ period }: { period: Period }): VNode | null {
  const days = period.daysOfSelection.value;
  if (days.length === 0) return null;
  return (
    <div class="stop-days" role="group" aria-label="Days of the stop">
      <span class="quiet">{counted(days.length, 'day')}</span>
      {days.map((day) => (
        <button aria-pressed={day === period.day.value} aria-label={dayName(day)} onClick={() => period.showDay(day)}>
          {day + 1}
        </button>
      ))}
    </div>
  );
}
