/** How much later a route could start than on one walk along it. */
export class Leeway {
  /** The least delay that keeps each slack limit, and the delay that spares all priced slack. */
  needed = 0;
  wanted = 0;
  /** The most delay that leaves no window, and adds to no lateness. */
  free = Infinity;
  /** All the slack so far, which soaks up a delay. */
  waited = 0;

  begin(): void {
    this.needed = this.wanted = this.waited = 0;
    this.free = Infinity;
  }

  noteSlack(slack: number, slackMax: number, isPriced: boolean): void {
    this.waited += slack;
    if (slack > slackMax) this.needed = Math.max(this.needed, this.waited - slackMax);
    if (isPriced) this.wanted = this.waited;
  }

  /** The room that is left in a window that has been met. */
  noteWindow(room: number): void {
    this.free = Math.min(this.free, this.waited + Math.max(0, room));
  }
}
