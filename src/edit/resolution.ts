import type { RecordingShape } from '../audio/recording';
import { clamp, nextPowerOfTwo } from '../core/numbers';
import { EDIT_SIZES, type Resolution } from '../transform/filter';
import { geometryOf } from '../transform/mask/geometry';
import { shapesOf, type Cells, type Region, type Shape } from '../transform/mask/region';

/** With this many bins across a band, a tone in its middle is erased by about 100 dB. */
const BINS_ACROSS = 24;

/** Frames this long give a lasting, hard-edged shape the crisp edges that it was drawn with. */
const CRISP_SECONDS = 0.08;

/** In rows times samples. */
const MOST_FINE_AREA = 1e7;

/** The narrowest band that an edit must tell from its neighbours. Infinite for a time range. */
function detailHz(shape: Shape, nyquistHz: number): number {
  const { grainHz, bounds } = geometryOf(shape);
  if (shape.kind === 'stroke') return grainHz;
  if (bounds.lowHz <= 0 && bounds.highHz >= nyquistHz && shape.kind === 'box') return Infinity;
  // A shape that stops just short of DC spares the bass on purpose.
  return Math.min(grainHz, bounds.lowHz > 0 ? Math.max(4 * bounds.lowHz, 80) : Infinity);
}

/** Finer bins than the picture's take a tone's skirts too, but cost too much over a large area. */
function binsPerRow({ columns, samplesPerColumn }: Cells, { steps }: Region): number {
  const cellCount = columns.flat().reduce((sum, row, at) => sum + (at % 2 ? row : -row), 0);
  // Harmonic h is h times as tall.
  const copies = steps.reduce((n, step) => ('count' in step ? (n * step.count ** 2) / 2 : n), 1);
  return copies * cellCount * samplesPerColumn <= MOST_FINE_AREA ? 4 : 1;
}

function sizeFor(shape: Shape, region: Region, sampleRate: number): number {
  if (shape.kind === 'cells')
    return Math.round(sampleRate / shape.hzPerRow) * binsPerRow(shape, region);
  const hz = detailHz(shape, sampleRate / 2);
  const needed = (BINS_ACROSS * sampleRate) / hz;
  if (shape.kind === 'stroke' || hz === Infinity) return needed;
  return Math.max(needed, Math.min(geometryOf(shape).grainSamples, CRISP_SECONDS * sampleRate));
}

/**
 * The frame size and λ that suit a region. The frame is long enough to resolve its narrowest band.
 * λ is 0, which keeps frequency edges sharpest, unless the region is brief and has bins to spare:
 * a higher λ then keeps the sound on either side of it out of the edit.
 */
export function chooseResolution(region: Region, { sampleRate }: RecordingShape): Resolution {
  const shapes = shapesOf(region).filter((shape) => geometryOf(shape).grainHz > 0);
  const longest = Math.max(0, ...shapes.map((shape) => sizeFor(shape, region, sampleRate)));
  const size = clamp(nextPowerOfTwo(longest), EDIT_SIZES[0], Math.max(...EDIT_SIZES));

  const narrowestHz = Math.min(...shapes.map((shape) => detailHz(shape, sampleRate / 2)));
  const duration = Math.max(1, ...shapes.map((shape) => geometryOf(shape).grainSamples));
  const binsToSpare = (narrowestHz * size) / sampleRate / BINS_ACROSS;
  // Smoothing spreads a bin over (size/16)^λ bins, and shortens the window as much.
  const spread = narrowestHz === Infinity ? 1 : Math.min(binsToSpare, size / 4 / duration);
  const lambda = clamp(Math.log(spread) / Math.log(size / 16), 0, 0.9);
  return { size, lambda: Math.floor(lambda * 20) / 20 };
}
