/** A run of samples. `endSample` is exclusive. */
export interface Span {
  readonly startSample: number;
  readonly endSample: number;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.startSample < b.endSample && b.startSample < a.endSample;
}

export function widened(span: Span, margin: number): Span {
  return { startSample: span.startSample - margin, endSample: span.endSample + margin };
}

/** Cuts a span into consecutive blocks, of which the last may be shorter. */
export function* blocksOf(span: Span, blockLength: number): Generator<Span> {
  for (let startSample = span.startSample; startSample < span.endSample; startSample += blockLength)
    yield { startSample, endSample: Math.min(span.endSample, startSample + blockLength) };
}

/** The least span that holds them all. */
export function hullOf(spans: readonly Span[]): Span {
  return {
    startSample: spans.reduce((least, span) => Math.min(least, span.startSample), Infinity),
    endSample: spans.reduce((most, span) => Math.max(most, span.endSample), -Infinity),
  };
}

/** The same samples as disjoint spans, in order. */
export function mergedSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.startSample - b.startSample)) {
    const last = merged.at(-1);
    if (last && span.startSample <= last.endSample)
      merged[merged.length - 1] = hullOf([last, span]);
    else merged.push(hullOf([span]));
  }
  return merged;
}
