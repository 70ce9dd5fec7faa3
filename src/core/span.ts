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
