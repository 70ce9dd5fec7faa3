// The long-term spectrum of a span. A steady sine reads its own level in dBFS.
import { readChannels, type Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { lengthOf, type Span } from '../core/span';
import { Fft } from '../dsp/fft';
import { powerToDb, quantile } from '../dsp/statistics';
import { blackmanHarris } from '../dsp/windows';

export interface SpectrumRequest {
  readonly span: Span;
  readonly channels: readonly number[];
  /** A power of two. A shorter span is one frame of its own length. */
  readonly size: number;
}

export interface Spectrum {
  /** In dB, from 0 Hz to half the rate. */
  readonly levels: Float32Array;
  readonly hzPerBin: number;
  /** The window's half width. Closer tones merge. */
  readonly resolutionHz: number;
  /** Whether frames were taken here and there, as they are from a long span. */
  readonly isSampled: boolean;
}

export interface SpectralPeak {
  readonly hz: number;
  readonly levelDb: number;
}

const MOST_SAMPLES = 1 << 21;
const OVERLAP = 4;
const MAIN_LOBE_BINS = 4;
const FLOOR_POWER = 1e-20;
/** A peak stands this far over the median round it. Noise in one frame seldom does. */
const LEAST_PROMINENCE_DB = 12;
/** The window's side lobes lie 92 dB down. */
const DEEPEST_PEAK_DB = 85;
const LOBES_AROUND = 5;

/** The mean power over frames and channels. */
export async function spectrumOf(
  recording: Recording,
  { span, channels, size }: SpectrumRequest,
  job: Job = {},
): Promise<Spectrum> {
  const length = Math.min(size, lengthOf(span));
  const window = blackmanHarris(length);
  const room = lengthOf(span) - length;
  const wanted = 1 + Math.ceil((OVERLAP * room) / length);
  const count = Math.min(wanted, Math.ceil(MOST_SAMPLES / size));
  const powers = new Float64Array(size / 2 + 1);
  const frame = new Float64Array(size);
  for (let index = 0; index < count; index++) {
    checkpoint(job, index / count);
    const startSample = span.startSample + Math.round((room * index) / Math.max(1, count - 1));
    for (const samples of await readChannels(
      recording,
      { startSample, endSample: startSample + length },
      channels,
    )) {
      for (let n = 0; n < length; n++) frame[n] = window[n] * samples[n];
      const bins = Fft.ofSize(size).forwardReal(frame);
      for (let bin = 0; bin < powers.length; bin++)
        powers[bin] += bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
    }
  }
  const scale = (2 / window.reduce((sum, weight) => sum + weight)) ** 2 / (count * channels.length);
  return {
    levels: Float32Array.from(powers, (power) => powerToDb(scale * power + FLOOR_POWER)),
    hzPerBin: recording.sampleRate / size,
    resolutionHz: (MAIN_LOBE_BINS * recording.sampleRate) / length,
    isSampled: count * length < lengthOf(span),
  };
}

/** The strongest tones, in order of frequency. A parabola through three levels places each between bins. */
export function peaksIn(
  { levels, hzPerBin, resolutionHz }: Spectrum,
  most: number,
): SpectralPeak[] {
  const lobe = Math.ceil(resolutionHz / hzPerBin);
  const around = (bin: number, reach: number): Float32Array =>
    levels.subarray(Math.max(0, bin - reach), bin + reach + 1);
  const summits = [...levels.keys()]
    .filter(
      (bin) => bin >= lobe / 2 && levels[bin] > levels[bin - 1] && levels[bin] >= levels[bin + 1],
    )
    .sort((a, b) => levels[b] - levels[a]);
  const peaks: SpectralPeak[] = [];
  for (const bin of summits) {
    const [before, level, after] = levels.subarray(bin - 1, bin + 2);
    if (peaks.length === most || level < levels[summits[0]] - DEEPEST_PEAK_DB) break;
    if (around(bin, lobe >> 1).some((other) => other > level)) continue;
    if (
      level - quantile(Float64Array.from(around(bin, LOBES_AROUND * lobe)), 0.5) <
      LEAST_PROMINENCE_DB
    )
      continue;
    const offset = (after - before) / (2 * (2 * level - before - after));
    peaks.push({ hz: (bin + offset) * hzPerBin, levelDb: level + ((after - before) * offset) / 4 });
  }
  return peaks.sort((a, b) => a.hz - b.hz);
}
