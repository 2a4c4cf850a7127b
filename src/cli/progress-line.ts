import type { Progress } from '../gen/dray/routing/v1/options.js';
import { count, figure } from './numbers.js';

const ERASE_LINE = '\r\u001b[K';
const REDRAW_MS = 100;
const LOG_INTERVAL_SECONDS = 1;

/** On a terminal, one line that is redrawn as the clock runs. Elsewhere, a line a second at most. */
export class ProgressLine {
  private readonly isLive: boolean;
  private ticker?: NodeJS.Timeout;
  private loggedAt = -Infinity;
  private stage?: string;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    terminalType = process.env.TERM,
  ) {
    this.isLive = stream.isTTY && terminalType !== 'dumb';
  }

  show({ progress = {}, optimalityGap }: { progress?: Progress; optimalityGap?: number }): void {
    const { elapsedSeconds = 0, isFinal } = progress;
    if (this.isLive) {
      const receivedAt = performance.now();
      const draw = (): void =>
        this.draw(describe(progress, optimalityGap, elapsedSeconds + (performance.now() - receivedAt) / 1000));
      clearInterval(this.ticker);
      this.ticker = setInterval(draw, REDRAW_MS);
      draw();
    } else if (isFinal || elapsedSeconds - this.loggedAt >= LOG_INTERVAL_SECONDS) {
      this.loggedAt = elapsedSeconds;
      this.note(describe(progress, optimalityGap, elapsedSeconds));
    }
  }

  /** For work that is done in stages. */
  showStage(stage: string, share: number): void {
    this.showState(
      stage,
      `${figure(performance.now() / 1000, 1).padStart(5)} s  ${stage}  ${Math.floor(100 * share)}%`,
    );
  }

  /** A new stage is shown at once. A state that comes too soon waits, since no other may follow it. */
  showState(stage: string, text: string): void {
    const seconds = performance.now() / 1000;
    const pause = this.isLive ? REDRAW_MS / 1000 : LOG_INTERVAL_SECONDS;
    const wait = stage === this.stage ? this.loggedAt + pause - seconds : 0;
    clearTimeout(this.ticker);
    if (wait > 0) {
      this.ticker = setTimeout(() => this.showState(stage, text), 1000 * wait).unref();
      return;
    }
    this.stage = stage;
    this.loggedAt = seconds;
    if (this.isLive) this.draw(text);
    else this.note(text);
  }

  /** Writes a line that stays. */
  note(text: string): void {
    this.stream.write(`${this.isLive ? ERASE_LINE : ''}${text}\n`);
  }

  clear(): void {
    clearInterval(this.ticker);
    if (this.isLive) this.draw('');
  }

  /** A line that wrapped could not be erased. */
  private draw(text: string): void {
    this.stream.write(ERASE_LINE + text.slice(0, (this.stream.columns || Infinity) - 1));
  }
}

function describe(
  { objective = 0, usedVehicles = 0, unservedJobs = 0 }: Progress,
  gap: number | undefined,
  seconds: number,
): string {
  const bounded = gap! < Infinity ? `gap ${figure(100 * gap!, 3)}%` : 'no bound yet';
  const plan =
    gap !== undefined ? bounded : `${count(usedVehicles, 'vehicle')}, ${count(unservedJobs, 'job')} left out`;
  return `${figure(seconds, 1).padStart(5)} s  cost ${figure(objective, 2)}  ${plan}`;
}
