// The notes of a piece, from the piano roll.
import { wholeSpan, type Recording } from '../../audio/recording';
import { LimitError } from '../../core/errors';
import { checkpoint, stepOf, type Job } from '../../core/job';
import { clamp, dbToGain, range } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import { largestMagnitude } from '../../dsp/statistics';
import { frameSizeNear } from '../../dsp/windows';
import { LOWEST_NOTE, tileSeconds } from '../note-range';
import type { NoteSpan } from '../note-spans';
import { computeRoll } from '../roll';
import { HARMONIC_STEPS, PITCH_ROWS, pitchesIn } from './pitches';
import { isPitched, tracksOn, withoutGhosts } from './tracks';

export interface FoundNote extends NoteSpan {
  /** From 1 to 127. The loudest note has 127, and half the velocity is 12 dB less, as in General MIDI. */
  readonly velocity: number;
}

export interface NoteSearch {
  readonly tuningHz: number;
  readonly span?: Span;
  readonly channels?: readonly number[];
}

/** The whole roll is held, at about 5 MB a minute. */
const LONGEST_MINUTES = 30;
const COLUMN_SECONDS = 0.0116;
/** Under the loudest partial of the piece. */
const QUIETEST_NOTE_DB = -40;
const SILENCE_DB = -90;
/** These say when a note starts. Higher ones are quicker, and more often another note's. */
const TIMING_HARMONICS = 4;
const ROLL_SHARE = 0.7;

/** One array a row: the amplitude over the channels. */
async function amplitudesOf(
  recording: Recording,
  search: Required<NoteSearch>,
  samplesPerColumn: number,
  job: Job,
): Promise<Float32Array[]> {
  const { tuningHz, span, channels } = search;
  const columns = Math.ceil(lengthOf(span) / samplesPerColumn);
  let total: Float32Array = new Float32Array(0);
  for (const [index, channel] of channels.entries()) {
    const request = { tuningHz, channel, startSample: span.startSample, samplesPerColumn, columns };
    const { energies } = await computeRoll(
      recording,
      request,
      stepOf(job, index / channels.length, (index + 1) / channels.length),
    );
    total.forEach((energy, at) => (energies[at] += energy));
    total = energies;
  }
  total.forEach((energy, at) => (total[at] = Math.sqrt(energy / channels.length)));
  return range(total.length / columns).map((row) =>
    total.subarray(row * columns, (row + 1) * columns),
  );
}

/** In order of their starts. */
export async function findNotes(
  recording: Recording,
  search: NoteSearch,
  job: Job = {},
): Promise<FoundNote[]> {
  const {
    tuningHz,
    span = wholeSpan(recording),
    channels = range(recording.channelCount),
  } = search;
  if (lengthOf(span) > 60 * LONGEST_MINUTES * recording.sampleRate)
    throw new LimitError(
      `Notes are found in up to ${LONGEST_MINUTES} minutes at once. Choose a part.`,
    );
  const samplesPerColumn = frameSizeNear(COLUMN_SECONDS, recording.sampleRate);
  const rows = await amplitudesOf(
    recording,
    { tuningHz, span, channels },
    samplesPerColumn,
    stepOf(job, 0, ROLL_SHARE),
  );
  const loudest = Math.max(...rows.map((row) => largestMagnitude(row)));
  const least = Math.max(dbToGain(SILENCE_DB), dbToGain(QUIETEST_NOTE_DB) * loudest);

  const presence = rows.slice(0, PITCH_ROWS).map(({ length }) => new Float32Array(length));
  const columns = rows[0]?.length ?? 0;
  for (let column = 0; column < columns; column++) {
    checkpoint(job, ROLL_SHARE + ((1 - ROLL_SHARE) * column) / columns);
    const notes = pitchesIn(
      Float32Array.from(rows, (row) => row[column]),
      least,
    );
    notes.forEach((amplitude, row) => (presence[row][column] = amplitude));
  }

  const tracks = withoutGhosts(
    presence.flatMap((own, row) => {
      const harmonics = HARMONIC_STEPS.slice(0, TIMING_HARMONICS).flatMap(
        (step) => rows[row + step] ?? [],
      );
      const envelope = own.map((_, column) => harmonics.reduce((sum, one) => sum + one[column], 0));
      const tileLength =
        (tileSeconds(LOWEST_NOTE + row, tuningHz) * recording.sampleRate) / samplesPerColumn;
      return tracksOn({ row, presence: own, fundamental: rows[row], envelope, tileLength }).filter(
        (track) => isPitched(track, rows),
      );
    }),
  );
  const strongest = tracks.reduce((most, { amplitude }) => Math.max(most, amplitude), 0);
  const sampleOf = (column: number): number =>
    Math.min(span.endSample, span.startSample + column * samplesPerColumn);
  return tracks.map(({ row, start, end, amplitude }) => ({
    note: LOWEST_NOTE + row,
    startSample: sampleOf(start),
    endSample: sampleOf(end),
    velocity: clamp(Math.round(127 * Math.sqrt(amplitude / strongest)), 1, 127),
  }));
}
