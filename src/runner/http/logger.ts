type Log = (fields: Record<string, unknown>, message: string) => void;

/** A pino logger fits, and so does `console`. */
export interface Logger {
  readonly info: Log;
  readonly warn: Log;
  readonly error: Log;
}

/** JSON lines on stderr. */
export async function defaultLogger(): Promise<Logger> {
  const { pino } = await import('pino');
  const logger: Logger = pino({ base: null }, process.stderr);
  return logger;
}
