// A step that adds a change to stretches of a recording, worked out in overlapping pieces.
import {
  readChannels,
  shapeOf,
  wholeSpan,
  type Recording,
  type RecordingShape,
} from '../audio/recording';
import type { Job } from '../core/job';
import { range } from '../core/numbers';
import { hullOf, intersection, overlaps, widened, type Span } from '../core/span';
import { fadeIn } from '../dsp/fade';
import type { Step } from '../flow/step';

export interface Rework {
  readonly channels: readonly number[];
  /** Disjoint and in order. All samples outside them stay as they are. */
  readonly stretches: readonly Span[];
  /** The change fades over this many samples at the ends of a stretch, and from piece to piece. */
  readonly fadeLength: number;
  /** Samples that a piece reads on either side of those that it changes. */
  readonly contextLength: number;
  /** The most samples that one piece changes. */
  readonly pieceLength: number;
  /** What gives the change to the samples that begin at `startSample`. */
  changer(job: Job): (samples: Float32Array, startSample: number) => Float64Array;
}

/** A block also works out the piece that fades into it, so longer blocks waste less. */
const PIECES_A_BLOCK = 3;

export function reworkStep(shape: RecordingShape, rework: Rework): Step {
  const { channels, stretches, contextLength, fadeLength } = rework;
  const byStretch = stretches.map((stretch) => overlappingPieces(stretch, rework));
  const piecesIn = (block: Span): Span[] =>
    byStretch.flat().filter((piece) => overlaps(piece, block));
  const blocks = byStretch.flatMap((pieces) => {
    const firsts = pieces.filter((_, index) => index % (fadeLength > 0 ? PIECES_A_BLOCK : 1) === 0);
    return firsts.flatMap(({ startSample }, index) => {
      const endSample = firsts[index + 1]?.startSample ?? hullOf(pieces).endSample;
      return intersection({ startSample, endSample }, wholeSpan(shape)) ?? [];
    });
  });

  async function render(input: Recording, block: Span, job: Job): Promise<Float32Array[]> {
    const rows = await readChannels(input, block, channels);
    const changeOf = rework.changer(job);
    for (const piece of piecesIn(block)) {
      const read = widened(piece, contextLength);
      const { startSample, endSample } = intersection(piece, block) ?? block;
      for (const [index, samples] of (await readChannels(input, read, channels)).entries()) {
        const change = faded(changeOf(samples, read.startSample), samples.length, rework);
        for (let n = startSample; n < endSample; n++)
          rows[index][n - block.startSample] += change[n - piece.startSample];
      }
    }
    return rows;
  }

  const needs = (block: Span): Span[] => [widened(hullOf(piecesIn(block)), contextLength)];
  return { shape: shapeOf(shape), rendering: { channels, blocks, needs, render } };
}

/** Pieces of like length, each of which shares `fadeLength` samples with the next. */
function overlappingPieces(stretch: Span, { fadeLength, pieceLength }: Rework): Span[] {
  const distance = stretch.endSample - stretch.startSample - fadeLength;
  const count = Math.max(1, Math.ceil(distance / (pieceLength - fadeLength)));
  const border = (index: number): number =>
    stretch.startSample + Math.round((index * distance) / count);
  return range(count).map((index) => ({
    startSample: border(index),
    endSample: border(index + 1) + fadeLength,
  }));
}

/** A piece's change without its context. */
function faded(padded: Float64Array, length: number, rework: Rework): Float64Array {
  const { fadeLength, contextLength } = rework;
  const change = padded.subarray(contextLength, length - contextLength);
  for (let n = 0; n < fadeLength; n++) {
    const share = fadeIn((n + 0.5) / fadeLength);
    change[n] *= share;
    change[change.length - 1 - n] *= share;
  }
  return change;
}
