import type { VNode } from 'preact';
import type { Board } from '../plan/board.js';

const MOST_TRIPS_LISTED = 10;

/** What the lines of a street plan mean. */
export function KerbsideKey({ board }: { board: Board }): VNode {
  const { routes } = board.plan.value;
  const route = board.selectedRoute.value ?? (routes.length === 1 ? routes[0] : undefined);
  const trips = [...new Set(route?.passes?.map(({ trip }) => trip))].slice(0, MOST_TRIPS_LISTED);
  const served = (label: string, colour: string): VNode => (
    <li>
      <svg viewBox="0 0 26 10" style={{ color: colour }} aria-hidden>
        <path d="M0 3.5h26v3H0zM11 0l10 5-10 5z" fill="currentColor" />
      </svg>
      {label}
    </li>
  );
  return (
    <ul class="map-key" aria-label="Key to the map">
      {route
        ? trips.map((trip) => served(`Trip ${trip + 1}`, board.colourOfTrip(route, trip)))
        : served('Collecting', 'var(--text)')}
      <li>
        <svg viewBox="0 0 26 10" aria-hidden>
          <path d="M0 5h26" stroke="var(--text)" stroke-dasharray="3 4" />
        </svg>
        Empty driving
      </li>
      {!route && <li>Select a route to see its trips</li>}
    </ul>
  );
}
