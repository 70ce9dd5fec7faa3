// Sets of notes over spans, as a selection in the piano roll holds them.
import { mergedSpans, type Span } from '../core/span';

export interface NoteSpan extends Span {
  readonly note: number;
}

/** The notes that occur, ascending. */
export function notesIn(runs: readonly NoteSpan[]): number[] {
  return [...new Set(runs.map((run) => run.note))].sort((a, b) => a - b);
}

/** The same set, in order, with no two spans of one note touching. */
export function united(runs: readonly NoteSpan[]): NoteSpan[] {
  return notesIn(runs).flatMap((note) =>
    mergedSpans(runs.filter((run) => run.note === note)).map((span) => ({ note, ...span })),
  );
}

export function without(runs: readonly NoteSpan[], cuts: readonly NoteSpan[]): NoteSpan[] {
  const remains = (run: NoteSpan, cut: NoteSpan): NoteSpan[] =>
    [
      { ...run, endSample: Math.min(run.endSample, cut.startSample) },
      { ...run, startSample: Math.max(run.startSample, cut.endSample) },
    ].filter((part) => part.startSample < part.endSample);
  return cuts.reduce(
    (left, cut) => left.flatMap((run) => (run.note === cut.note ? remains(run, cut) : [run])),
    [...runs],
  );
}
