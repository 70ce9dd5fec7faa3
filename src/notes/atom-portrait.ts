// One atom of either basis, in time and in frequency, for plotting.
import { range } from '../core/numbers';
import { hzToNote, noteToHz } from '../core/pitch';
import { Fft } from '../dsp/fft';
import { publishedRequest } from './bases';
import type { Band, BasisName } from './basis';
import { FastBasis } from './fast-basis';
import { publishedBands, sampleAtom } from './published/atoms';

/** An atom's shape does not depend on the sample rate, so it is drawn at one that suits its note. */
const SAMPLES_A_CYCLE = 14;
/** About 130 tiles. */
const LENGTH = 2 ** 14;
const SHOWN_TILES = 6;
const SHOWN_SEMITONES = 2.5;
const NEAR_TILES = 2.5;

export interface AtomPortrait {
  readonly lowHz: number;
  readonly highHz: number;
  readonly tileSeconds: number;
  /** Time in tiles from the centre, and the value as a share of the peak. */
  readonly waveform: readonly (readonly [tiles: number, value: number])[];
  /** Pitch in semitones from the note, and the level below the peak. */
  readonly spectrum: readonly (readonly [semitones: number, db: number])[];
  /** The share of its energy inside its band. */
  readonly inBand: number;
  /** The share of its energy within 2.5 tiles of its centre. */
  readonly nearCentre: number;
}

interface PlacedAtom {
  readonly band: Band;
  readonly tile: number;
  readonly samples: Float64Array;
}

/** The published atom is shown as it is before the last step, which depends on the excerpt. */
export function atomPortrait(basis: BasisName, note: number, tuningHz: number): AtomPortrait {
  const sampleRate = SAMPLES_A_CYCLE * noteToHz(note, tuningHz);
  const { band, tile, samples } = middleAtom(basis, note, sampleRate, tuningHz);
  const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const waveform = Array.from(samples, (value, n): [number, number] => [
    (n + 0.5) / band.tileLength - (tile + 0.5),
    value / peak,
  ]);

  const bins = Fft.ofSize(LENGTH).forwardReal(samples);
  const lines = range(LENGTH / 2).map((bin) => ({
    hz: (bin * sampleRate) / LENGTH,
    energy: ((bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2) * 2) / LENGTH,
  }));
  const strongest = lines.reduce((most, { energy }) => Math.max(most, energy), 0);
  const spectrum = lines.map(({ hz, energy }): [number, number] => [
    hzToNote(hz, tuningHz) - note,
    10 * Math.log10(energy / strongest + 1e-12),
  ]);
  return {
    lowHz: band.lowHz,
    highHz: band.highHz,
    tileSeconds: band.tileLength / sampleRate,
    waveform: waveform.filter(([tiles]) => Math.abs(tiles) <= SHOWN_TILES),
    spectrum: spectrum.filter(([semitones]) => Math.abs(semitones) <= SHOWN_SEMITONES),
    inBand: lines
      .filter(({ hz }) => hz >= band.lowHz && hz < band.highHz)
      .reduce((total, { energy }) => total + energy, 0),
    nearCentre: waveform
      .filter(([tiles]) => Math.abs(tiles) <= NEAR_TILES)
      .reduce((total, [, value]) => total + (value * peak) ** 2, 0),
  };
}

function middleAtom(
  basis: BasisName,
  note: number,
  sampleRate: number,
  tuningHz: number,
): PlacedAtom {
  const middleOf = (bands: readonly Band[]): Omit<PlacedAtom, 'samples'> => {
    const [band] = bands.filter((candidate) => candidate.note === note);
    return { band, tile: band.tileCount >> 1 };
  };
  const samples = new Float64Array(LENGTH);
  if (basis === 'fast') {
    const fast = new FastBasis({ length: LENGTH, sampleRate, tuningHz });
    const { band, tile } = middleOf(fast.bands);
    samples[band.offset + tile] = 1;
    return { band, tile, samples: fast.synthesise(samples) };
  }
  const request = publishedRequest({ basis, sampleRate, tuningHz, notes: [note] }, LENGTH);
  const { band, tile } = middleOf(publishedBands(request));
  const { start, values } = sampleAtom(band, tile, LENGTH);
  samples.set(values, start);
  return { band, tile, samples };
}
