/** How much later each stop of a route could be reached than on one walk along it. The arrays are by stop. */
export class Leeway {
  readonly departure: Float64Array;
  readonly slack: Float64Array;
  /** The delay on arrival that costs nothing more, here or further on; the price of a unit beyond it; and the most. */
  readonly free: Float64Array;
  readonly price: Float64Array;
  readonly most: Float64Array;
  /** The least delay of the start that keeps each slack limit, and the delay that spares all priced slack. */
  needed = 0;
  wanted = 0;
  /** All the slack. */
  waited = 0;

  constructor(stops: number) {
    const perStop = (): Float64Array => new Float64Array(stops);
    [this.departure, this.slack, this.free, this.price, this.most] = [
      perStop(),
      perStop(),
      perStop(),
      perStop(),
      perStop(),
    ];
  }

  begin(last: number): void {
    this.needed = this.wanted = this.waited = 0;
    for (let stop = 0; stop <= last; stop++) {
      this.slack[stop] = this.price[stop] = 0;
      this.free[stop] = this.most[stop] = Infinity;
    }
  }

  noteSlack(stop: number, slack: number, slackMax: number, isPriced: boolean): void {
    this.slack[stop] += slack;
    this.waited += slack;
    if (slack > slackMax) this.needed = Math.max(this.needed, this.waited - slackMax);
    if (isPriced) this.wanted = this.waited;
  }

  /** The room that is left in a window that has been met, and in the last of its list. */
  noteWindow(stop: number, free: number, price: number, most: number): void {
    if (this.slack[stop] + free < this.free[stop]) {
      this.free[stop] = this.slack[stop] + free;
      this.price[stop] = price;
    }
    this.most[stop] = Math.min(this.most[stop], this.slack[stop] + most);
  }

  /** Carries each stop's limits back to those before it. Slack on the way soaks up a delay. */
  finish(last: number): void {
    const { slack, free, price, most } = this;
    for (let stop = last - 1; stop >= 0; stop--) {
      const onward = slack[stop] + free[stop + 1];
      if (onward <= free[stop]) {
        price[stop] = price[stop + 1] + (onward === free[stop] ? price[stop] : 0);
        free[stop] = onward;
      }
      most[stop] = Math.min(most[stop], slack[stop] + most[stop + 1]);
    }
  }
}
