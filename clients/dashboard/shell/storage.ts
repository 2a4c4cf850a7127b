// A browser may refuse storage, or have none left. The dashboard then only forgets things at a reload.
type Span = 'localStorage' | 'sessionStorage';

export function recall(span: Span, name: string): string | undefined {
  try {
    return window[span].getItem(`dray.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. */
export function remember(span: Span, name: string, value: string | undefined): void {
  try {
    if (value === undefined) window[span].removeItem(`dray.${name}`);
    else window[span].setItem(`dray.${name}`, value);
  } catch {
    // See above.
  }
}
