import { useEffect, useState } from 'preact/hooks';
import type { Fault } from '../contract.js';
import { ApiError, faultsOf } from '../server/api.js';

const LEAST_PAUSE_MS = 1000;
/** A slow answer is asked for less often, so that a page takes only a share of its server. */
const REST_FACTOR = 5;

export interface Polled<T> {
  readonly value?: T;
  readonly faults?: readonly Fault[];
  readonly refresh: () => void;
}

/** Loads now, again when `key` changes, and from time to time until the answer is final. */
export function usePolled<T>(load: () => Promise<T>, isFinal: (value: T) => boolean, key = ''): Polled<T> {
  const [state, setState] = useState<Omit<Polled<T>, 'refresh'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isWanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const look = async (): Promise<void> => {
      const began = performance.now();
      let isOver: boolean;
      try {
        const value = await load();
        if (isWanted) setState({ value });
        isOver = isFinal(value);
      } catch (error) {
        if (isWanted) setState(({ value }) => ({ value, faults: faultsOf(error) }));
        isOver = !(error instanceof ApiError && error.mayPass);
      }
      if (isWanted && !isOver) later(Math.max(LEAST_PAUSE_MS, REST_FACTOR * (performance.now() - began)));
    };
    const later = (ms: number): void =>
      void (timer = setTimeout(() => (document.hidden ? later(ms) : void look()), ms));
    void look();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key, round]);
  return { ...state, refresh: () => setRound((count) => count + 1) };
}
