// Steps 1 and 2 of Vuletich's basis, and the sampling of step 6: bands, tiles and their atoms.
import { range } from '../../core/numbers';
import { noteToHz } from '../../core/pitch';
import type { Band, BasisRequest } from '../basis';
import { prototypeOf, valueAt, type Shape } from './prototypes';
import type { SparseVector } from './vector-store';

/** An atom is kept this many tiles to either side, which holds all but 1e-4 of its energy. */
const REACH_TILES = 12;

/** An atom centred nearer to an end than this many tiles loses over 2 % of its energy there. */
const CUT_OFF_TILES = 2;

/** Notes stop here, as a share of the sample rate, so that the top band can make up the count. */
const HIGHEST_EDGE = 0.45;

export interface PublishedRequest extends BasisRequest {
  /** A C. */
  readonly lowestNote: number;
  readonly noteCount: number;
}

export interface Atom extends SparseVector {
  /** The index of its coefficient. */
  readonly index: number;
}

/** The third and ninth bands from C are a little wider, so that twelve make 1.9993725. */
export function shapeOf(note: number | undefined): Shape {
  if (note === undefined) return 'end';
  return note % 12 === 2 || note % 12 === 8 ? 16 : 17;
}

/** The edges of the notes' bands, placed so that on average each is centred on its note. */
function noteEdgesHz({ lowestNote, noteCount, tuningHz }: PublishedRequest): number[] {
  const ratios = [1];
  for (const step of range(noteCount)) {
    ratios.push(ratios[step] * (1 + 1 / Number(shapeOf(lowestNote + step))));
  }
  const misfits = ratios.map((ratio, step) => noteToHz(lowestNote + step - 0.5, tuningHz) / ratio);
  const lowestHz = misfits.reduce((total, hz) => total + hz) / misfits.length;
  return ratios.map((ratio) => ratio * lowestHz);
}

export function publishedBands(request: PublishedRequest): Band[] {
  const { length, sampleRate, lowestNote } = request;
  const inner = noteEdgesHz(request).filter((hz) => hz < HIGHEST_EDGE * sampleRate);
  const bands: Band[] = [];
  let [offset, lowHz] = [0, 0];
  for (const [index, highHz] of [...inner, sampleRate / 2].entries()) {
    const isTop = index === inner.length;
    const tileLength = sampleRate / (2 * (highHz - lowHz));
    const tileCount = isTop ? length - offset : Math.round(length / tileLength);
    const note = index === 0 || isTop ? undefined : lowestNote + index - 1;
    bands.push({ note, lowHz, highHz, offset, tileCount, tileLength });
    [offset, lowHz] = [offset + tileCount, highHz];
  }
  return bands;
}

/** One tile's atom, cut to `length` samples. Sample n lies at time n + ½. */
export function sampleAtom(band: Band, tile: number, length: number): Atom {
  const prototype = prototypeOf(shapeOf(band.note));
  const isTop = band.note === undefined && band.lowHz > 0;
  // The tiles that the top band adds to make up the count can lie past the end.
  const centre = Math.min(length, (tile + 0.5) * band.tileLength) - 0.5;
  const start = Math.max(0, Math.ceil(centre - REACH_TILES * band.tileLength));
  const end = Math.min(length, Math.ceil(centre + REACH_TILES * band.tileLength));
  const values = new Float64Array(end - start).map((_, step) => {
    const sign = isTop && (start + step) % 2 === 1 ? -1 : 1;
    return sign * valueAt(prototype, (start + step - centre) / band.tileLength);
  });
  const norm = Math.sqrt(values.reduce((total, value) => total + value * value, 0));
  return { index: band.offset + tile, start, values: values.map((value) => value / norm) };
}

/** By centre time and then by band, with those that either end cuts off last. */
export function orderedAtoms(bands: readonly Band[], length: number): Atom[] {
  const tiles = bands.flatMap((band) =>
    range(band.tileCount).map((tile) => {
      const centre = (tile + 0.5) * band.tileLength;
      const isCutOff = Math.min(centre, length - centre) < CUT_OFF_TILES * band.tileLength;
      return { band, tile, rank: centre + (isCutOff ? 2 * length : 0) };
    }),
  );
  tiles.sort((a, b) => a.rank - b.rank);
  return tiles.map(({ band, tile }) => sampleAtom(band, tile, length));
}
