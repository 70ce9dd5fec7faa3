// The choice between the two bases.
import { LimitError } from '../core/errors';
import type { Job } from '../core/job';
import { noteName } from '../core/pitch';
import type { BasisName, SemitoneBasis } from './basis';
import { FastBasis } from './fast-basis';
import { LOWEST_NOTE } from './note-range';
import { publishedBands, type PublishedRequest } from './published/atoms';
import { checkPublishedLength, PublishedBasis } from './published/published-basis';

const THESIS_LOWEST_NOTE = 60;
const THESIS_NOTE_COUNT = 36;

export interface BasisChoice {
  readonly basis: BasisName;
  readonly sampleRate: number;
  /** The frequency of A4. */
  readonly tuningHz: number;
  /** The notes that must have a band. The fast basis has them all anyway. */
  readonly notes: readonly number[];
}

/** Builds a basis for at least `length` samples. */
export type BasisMaker = (length: number) => SemitoneBasis;

/** The thesis's three octaves from C4, moved by as few octaves as bring the notes inside. */
export function publishedRequest(choice: BasisChoice, length: number): PublishedRequest {
  const { sampleRate, tuningHz, notes } = choice;
  let lowestNote = THESIS_LOWEST_NOTE;
  while (notes.some((note) => note >= lowestNote + THESIS_NOTE_COUNT)) lowestNote += 12;
  while (notes.some((note) => note < lowestNote)) lowestNote -= 12;
  const request = { length, sampleRate, tuningHz, lowestNote, noteCount: THESIS_NOTE_COUNT };
  const bands = publishedBands(request);
  const missing = notes.find((note) => !bands.some((band) => band.note === note));
  if (missing !== undefined) {
    throw new LimitError(
      `The published basis holds three octaves from a C, short of the Nyquist frequency, and ` +
        `${noteName(missing)} does not fit. Use the fast basis.`,
    );
  }
  return request;
}

export function lowestNoteOf(choice: BasisChoice): number {
  return choice.basis === 'fast' ? LOWEST_NOTE : publishedRequest(choice, 0).lowestNote;
}

/** Throws a `LimitError` if the basis cannot be built. */
export function checkBasis(choice: BasisChoice, length: number): void {
  if (choice.basis === 'published') checkPublishedLength(publishedRequest(choice, length));
}

/** The maker keeps its last basis, since a published one takes many seconds, which `job` follows. */
export function basisMaker(choice: BasisChoice, job: Job = {}): BasisMaker {
  let last: { length: number; basis: SemitoneBasis } | undefined;
  return (length) => {
    if (last?.length !== length) {
      const basis =
        choice.basis === 'fast'
          ? new FastBasis({ ...choice, length })
          : new PublishedBasis(publishedRequest(choice, length), job);
      last = { length, basis };
    }
    return last.basis;
  };
}
