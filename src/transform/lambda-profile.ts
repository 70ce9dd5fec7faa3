import type { Recording } from '../audio/recording';
import { clamp, range } from '../core/numbers';
import { dot } from '../dsp/statistics';
import type { AnalysisSettings } from './analysis';
import { coupled, frameTaper, levelled } from './windows';

const POINTS = 20;

export interface ProfilePoint {
  readonly lambda: number;
  /** On the scale of `Spectrogram.magnitudes`. */
  readonly magnitude: number;
}

/** The pointer asks again and again with the same settings. */
let latest: { size: number; passes: number; windows: Float32Array[] } | undefined;

function windowsOf(size: number, passes: number): Float32Array[] {
  if (latest?.size === size && latest.passes === passes) return latest.windows;
  const windows = range(POINTS).map((point) =>
    levelled(coupled(frameTaper(size), point / POINTS, passes)),
  );
  latest = { size, passes, windows };
  return windows;
}

/**
 * The seam-free view at one sample and the bin nearest `hz`, for λ = 0, 0.05 .. 0.95. It falls
 * with λ on a tone, rises on a click, and is level on average in noise.
 */
export async function lambdaProfile(
  recording: Recording,
  channel: number,
  sample: number,
  hz: number,
  { size, passes }: Pick<AnalysisSettings, 'size' | 'passes'>,
): Promise<ProfilePoint[]> {
  const frame = await recording.read(channel, Math.floor(sample) - size / 2, size);
  const bin = clamp(Math.round((hz * size) / recording.sampleRate), 0, size / 2);
  const step = (2 * Math.PI * bin) / size;
  const inPhase = frame.map((value, n) => value * Math.cos(step * n));
  const quadrature = frame.map((value, n) => value * Math.sin(step * n));
  return windowsOf(size, passes).map((window, point) => ({
    lambda: point / POINTS,
    magnitude: Math.hypot(dot(window, inPhase), dot(window, quadrature)),
  }));
}
