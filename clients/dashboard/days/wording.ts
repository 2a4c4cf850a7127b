import type { Scene } from '../contract.js';
import { distance, figure } from '../plan/wording.js';

/** People count days from 1. */
export function dayName(day: number): string {
  return `Day ${day + 1}`;
}

/** Short enough for a cell: `7:35`, or a number. */
export function workload({ calendar, time }: Scene, value: number): string {
  if (calendar!.workload !== 'time' || time !== 'clock') return figure(value);
  const minutes = Math.round(value / 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
}

export function workloadUnit({ calendar, time, distanceUnit }: Scene): string {
  if (calendar!.workload === 'time')
    return time === 'clock' ? 'hours of driving and service' : 'travel and service time';
  return calendar!.workload === 'tasks' ? 'tasks' : distanceUnit || 'distance';
}

/** A balance is in the model's own unit. */
export function imbalance(scene: Scene, value: number): string {
  const { workload: kind, timeUnit } = scene.calendar!;
  return kind === 'distance' ? distance(scene, value) : [figure(value), timeUnit ?? []].flat().join(' ');
}
