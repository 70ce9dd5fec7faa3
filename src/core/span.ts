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

export function lengthOf({ startSample, endSample }: Span): number {
  return endSample - startSample;
}

export function shifted({ startSample, endSample }: Span, offset: number): Span {
  return { startSample: startSample + offset, endSample: endSample + offset };
}

/** The samples in both, if there are any. */
export function intersection(a: Span, b: Span): Span | undefined {
  const startSample = Math.max(a.startSample, b.startSample);
  const endSample = Math.min(a.endSample, b.endSample);
  return startSample < endSample ? { startSample, endSample } : undefined;
}

/** The parts of `span` that none of some disjoint, ordered spans holds. */
export function spansBetween(spans: readonly Span[], span: Span): Span[] {
  const starts = [span.startSample, ...spans.map(({ endSample }) => endSample)];
  return starts.flatMap((startSample, index) => {
    const endSample = spans[index]?.startSample ?? span.endSample;
    return intersection({ startSample, endSample }, span) ?? [];
  });
}

/** For each cell of a grid from sample 0 that the spans touch, the least span that holds their part. */
export function gridBlocks(spans: readonly Span[], cellLength: number): Span[] {
  const blocks = new Map<number, Span>();
  for (const span of mergedSpans(spans)) {
    for (let start = span.startSample; start < span.endSample;) {
      const cell = Math.floor(start / cellLength);
      const endSample = Math.min(span.endSample, (cell + 1) * cellLength);
      blocks.set(cell, { startSample: blocks.get(cell)?.startSample ?? start, endSample });
      start = endSample;
    }
  }
  return [...blocks.values()];
}

/** The index of the first of some disjoint, ordered spans that ends after `sample`. */
export function firstEndingAfter(spans: readonly Span[], sample: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].endSample > sample) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Whether a span meets any of some disjoint, ordered spans. */
export function overlapsAny(spans: readonly Span[], span: Span): boolean {
  return spans[firstEndingAfter(spans, span.startSample)]?.startSample < span.endSample;
}
