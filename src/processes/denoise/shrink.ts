// Shrinks each cell by the signal-to-noise ratio of its neighbourhood (Yu, Mallat and Bacry, 2008),
// at three resolutions. Then each place takes the resolution that needed the fewest cells there.
// The constants gave the best mean gain on music and speech in fan noise, rain and tape hiss.
import { widened } from '../../core/span';
import { Cells, PlacedSound, stftOfSize, type Radii } from '../../dsp/masking';
import type { Piece } from '../piece';
import { floorGains, type Reduction } from './curve';
import { densityInBins, middleFrameSize, type NoisePrint } from './print';

interface Resolution {
  /** Of its frame to the middle one. */
  readonly ratio: number;
  /** Whose power sets a cell's gain: long for partials, and tall for attacks. */
  readonly near: Radii;
  /** Which says whether there is any sound about. It is 0.1 s by 370 Hz in all three. */
  readonly wide: Radii;
  /** Over which kept cells are counted. It is 35 ms by 200 Hz, or a frame. */
  readonly counted: Radii;
}

const radii = (frames: number, bins: number): Radii => ({ frames, bins });
const RESOLUTIONS: readonly Resolution[] = [
  { ratio: 1 / 4, near: radii(1, 2), wide: radii(18, 2), counted: radii(6, 1) },
  { ratio: 1, near: radii(1, 1), wide: radii(4, 8), counted: radii(1, 4) },
  { ratio: 4, near: radii(2, 1), wide: radii(1, 34), counted: radii(0, 18) },
];

/** Times the noise's power. Far from any sound it is high, so that chance peaks do not twitter. */
const THRESHOLD_IN_NOISE = 4;
const THRESHOLD_IN_SOUND = 1.05;
/** So that one loud cell does not lower the threshold all around it. */
const WIDE_CEILING = 6;
/** Resolutions that keep a smaller share of the cells than this are equally good. */
const NEGLIGIBLE_DENSITY = 0.01;

export interface Shrinking extends Reduction {
  /** Raises the print, in dB. */
  readonly threshold: number;
}

interface Shrunk {
  readonly cells: Cells;
  readonly gains: number;
  /** The mean gain around each cell. */
  readonly density: number;
}

function shrunk(
  sound: PlacedSound,
  cells: Cells,
  { near, wide, counted }: Resolution,
  noise: Float64Array,
): Shrunk {
  const { powers } = cells;
  cells.scaleRows(
    powers,
    noise.map((power) => 1 / power),
  );
  const gains = cells.blurred(powers, near);
  const around = cells.averaged(powers, wide, WIDE_CEILING);
  const thresholds = [THRESHOLD_IN_NOISE, THRESHOLD_IN_SOUND];
  sound.kernel.exports.shrink(gains, around, cells.planeBytes, ...thresholds, gains);
  return { cells, gains, density: cells.averaged(gains, counted, 1, around) };
}

/** The piece's margin is seven middle frames. */
export function shrinkNoise(
  { channels, startSample, block, sampleRate }: Piece,
  print: NoisePrint,
  settings: Shrinking,
): Float32Array[] {
  const size = middleFrameSize(sampleRate);
  const sound = new PlacedSound(channels, startSample);
  const [short, middle, long] = RESOLUTIONS.map((resolution) => {
    const { ratio, near, wide, counted } = resolution;
    const stft = stftOfSize(size * ratio);
    const reach = Math.max(near.frames, wide.frames) + counted.frames;
    const run = stft.framesOver(ratio === 1 ? block : widened(block, size), reach);
    const scale =
      channels.length * stft.windowEnergy * (sampleRate / 2) * 10 ** (settings.threshold / 10);
    const noise = densityInBins(print, stft.size, sampleRate).map((density) => density * scale);
    return shrunk(sound, new Cells(sound, stft, run), resolution, noise);
  });

  const { cells } = middle;
  const [shortShare, longShare] = [short, long].map((other) =>
    cells.regridded(other.cells, other.density),
  );
  sound.kernel.exports.shareOut(
    ...[shortShare, middle.density, longShare, middle.gains],
    cells.placeRow(floorGains(settings, size, sampleRate)),
    ...[cells.run.count, cells.stft.rowBytes, NEGLIGIBLE_DENSITY],
  );

  const [blend, samples] = [cells.spareSpectra(), sound.spareChannel()];
  channels.forEach((result, channel) => {
    cells.mask(channel, middle.density, blend);
    short.cells.synthesiseMasked(channel, short.gains, samples);
    cells.addMasked(samples, shortShare, blend);
    long.cells.synthesiseMasked(channel, long.gains, samples);
    cells.addMasked(samples, longShare, blend);
    cells.synthesise(blend, samples);
    result.set(sound.samplesAt(samples));
  });
  return channels;
}
