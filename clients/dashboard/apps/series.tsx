import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Dots } from '../experiments/dots.js';

const MOST_CHARTS = 12;

interface Series {
  readonly name: string;
  readonly points: readonly { x: number; y: number }[];
}

export function SeriesCharts({ statisticsJson }: { statisticsJson: string }): VNode {
  const charts = useMemo(() => seriesIn(statisticsJson), [statisticsJson]);
  return (
    <>
      {charts.map(({ name, points }) => (
        <>
          <h2>{name}</h2>
          <Dots label={name} dots={points} isJoined />
        </>
      ))}
    </>
  );
}

/** A program may have written anything there. */
function seriesIn(json: string): Series[] {
  const { value, custom } = JSON.parse(json || '{}').series_data ?? {};
  return [value, custom]
    .flat()
    .filter((series) => Array.isArray(series?.data_points))
    .map((series) => ({
      name: typeof series.name === 'string' ? series.name : 'series',
      points: (series.data_points as Series['points']).filter(
        (point) => Number.isFinite(point?.x) && Number.isFinite(point?.y),
      ),
    }))
    .filter(({ points }) => points.length > 1)
    .slice(0, MOST_CHARTS);
}
