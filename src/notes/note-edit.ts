import type { Recording, RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { hullOf, mergedSpans, widened, type Span } from '../core/span';
import { throughStep } from '../flow/flow';
import type { Step } from '../flow/step';
import { basisMaker, lowestNoteOf, type BasisChoice, type BasisMaker } from './bases';
import { padded, type BasisName } from './basis';
import { harmonicNotes, tileSeconds } from './note-range';
import { notesIn } from './note-spans';
import { reworkStep } from './rework';
import { changeByGains, type GainMap, type NoteGain } from './tile-gains';

// These four shape the sound of saved projects, so they must not change.
const MARGIN_TILES = 8;
const CONTEXT_TILES = 16;
const RAMP_SECONDS = 0.005;
const LEAST_PIECE_LENGTH = 2 ** 18;

/** Left in, float64 rounding would lift silent samples off zero, and a writer would dither them. */
const ROUNDING_ERROR = 1e-13;

/** Mutes, solos or scales notes over spans. */
export interface NoteEdit {
  readonly basis: BasisName;
  /** The frequency of A4. */
  readonly tuningHz: number;
  /** Counted from 0. */
  readonly channels: readonly number[];
  /** A gain of 0 mutes. Where two meet, the later one counts. */
  readonly notes: readonly NoteGain[];
  /** How many of each note's harmonics share its gain, the fundamental among them. */
  readonly harmonics: number;
  /** Silences all else, from the first note's start to the last note's end. */
  readonly solo: boolean;
}

/** Where an edit works. */
export interface EditExtent {
  /** The notes' spans and their margins, merged. Nothing else changes. */
  readonly stretches: readonly Span[];
  readonly marginLength: number;
  /** Samples beyond a stretch that are read but not changed. */
  readonly contextLength: number;
}

export function basisChoiceOf(edit: NoteEdit, sampleRate: number): BasisChoice {
  return { basis: edit.basis, tuningHz: edit.tuningHz, sampleRate, notes: notesIn(edit.notes) };
}

/** The margin is 8 tiles of the lowest note that changes, and at least 40 ms. */
export function extentOf(edit: NoteEdit, sampleRate: number): EditExtent {
  const choice = basisChoiceOf(edit, sampleRate);
  const lowest = edit.solo ? lowestNoteOf(choice) : Math.min(...choice.notes);
  const tileLength = sampleRate * Math.max(RAMP_SECONDS, tileSeconds(lowest, edit.tuningHz));
  const marginLength = Math.ceil(MARGIN_TILES * tileLength);
  // Each further stretch or sample of context would cost the published basis many seconds.
  const isFast = edit.basis === 'fast';
  const spans = isFast && !edit.solo ? edit.notes : [hullOf(edit.notes)];
  return {
    stretches: mergedSpans(spans.map((span) => widened(span, marginLength))),
    marginLength,
    contextLength: isFast ? Math.ceil(CONTEXT_TILES * tileLength) : 0,
  };
}

export function noteEditStep(edit: NoteEdit, shape: RecordingShape): Step {
  const { stretches, marginLength, contextLength } = extentOf(edit, shape.sampleRate);
  const choice = basisChoiceOf(edit, shape.sampleRate);
  const gains = gainMapOf(edit, shape, marginLength);
  const readLength = Math.max(LEAST_PIECE_LENGTH, 8 * contextLength);
  const fastBasisFor = edit.basis === 'fast' ? basisMaker(choice) : undefined;
  return reworkStep(shape, {
    channels: edit.channels,
    stretches,
    fadeLength: Math.floor(marginLength / 2),
    contextLength,
    pieceLength: edit.basis === 'fast' ? readLength - 2 * contextLength : Number.MAX_SAFE_INTEGER,
    changer(job) {
      // A published basis is too large to keep, and building it is what the job follows.
      const basisFor = fastBasisFor ?? basisMaker(choice, job);
      return (samples, start) => changeByGains(basisFor(samples.length), samples, start, gains);
    },
  });
}

/** The recording as it sounds after the edit. The work is done as it is read. */
export function withNoteEdit(input: Recording, edit: NoteEdit, job: Job = {}): Recording {
  return throughStep(input, noteEditStep(edit, input), job);
}

/** A span taken through a basis and back, in blocks of at most `blockLength` samples. */
export function throughBasis(
  input: Recording,
  { span, channels, blockLength }: { span: Span; channels: number[]; blockLength: number },
  basisFor: BasisMaker,
): Recording {
  const change = (samples: Float32Array): Float64Array => {
    const basis = basisFor(samples.length);
    const before = padded(samples, basis.length);
    const errors = basis.synthesise(basis.analyse(samples)).map((value, n) => value - before[n]);
    return errors.map((error) => (Math.abs(error) < ROUNDING_ERROR ? 0 : error));
  };
  const rework = { channels, stretches: [span], fadeLength: 0, contextLength: 0 };
  return throughStep(
    input,
    reworkStep(input, { ...rework, pieceLength: blockLength, changer: () => change }),
  );
}

function gainMapOf(edit: NoteEdit, recording: RecordingShape, marginLength: number): GainMap {
  // A note that is cut off by an end of the recording spreads to tiles beyond that end.
  const pastEnds = ({ startSample, endSample }: Span): Span => ({
    startSample: startSample === 0 ? -0.75 * marginLength : startSample,
    endSample: endSample === recording.frameCount ? endSample + 0.75 * marginLength : endSample,
  });
  const notes = edit.notes.flatMap((run) =>
    harmonicNotes(run.note, edit.harmonics).map((note) => ({ ...run, ...pastEnds(run), note })),
  );
  const solo = edit.solo ? hullOf(notes) : undefined;
  return { notes, solo, rampLength: RAMP_SECONDS * recording.sampleRate };
}
