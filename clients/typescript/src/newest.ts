import type { Observable } from 'rxjs';

/** The values of a stream, passing over any that a newer one overtakes. Leaving the loop unsubscribes. */
export async function* newest<Value>(source: Observable<Value>): AsyncGenerator<Value, void> {
  const waiting: Value[] = [];
  const endings: (() => void)[] = [];
  let wake = (): void => undefined;
  const end = (finish: () => void): void => {
    endings.push(finish);
    wake();
  };
  const subscription = source.subscribe({
    next(value) {
      waiting[0] = value;
      wake();
    },
    error: (error: unknown) =>
      end(() => {
        throw error;
      }),
    complete: () => end(() => undefined),
  });
  try {
    while (waiting.length > 0 || endings.length === 0) {
      if (waiting.length > 0) yield waiting.pop()!;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    endings[0]();
  } finally {
    subscription.unsubscribe();
  }
}
