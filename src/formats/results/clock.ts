const SECONDS_PER_DAY = 86_400;

/** `09:05:00`, or on the next day `01:30:00+1`. With a first day, it is `2026-04-03 09:05:00`. */
export function clockTime(seconds: number, firstDay: number | undefined): string {
  const whole = Math.round(seconds);
  const days = Math.floor(whole / SECONDS_PER_DAY);
  const time = new Date((whole - days * SECONDS_PER_DAY) * 1000).toISOString().slice(11, 19);
  const date = new Date(((firstDay ?? NaN) + days) * SECONDS_PER_DAY * 1000);
  if (!Number.isNaN(date.getTime())) return `${date.toISOString().split('T')[0]} ${time}`;
  return days === 0 ? time : `${time}${days > 0 ? '+' : ''}${days}`;
}
