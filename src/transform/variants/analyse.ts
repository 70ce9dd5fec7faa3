// The transform with another smoother, or of a complex signal: one float64 FFT a slot.
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { Fft } from '../../dsp/fft';
import type { AnalysisRequest, AnalysisSettings, Spectrogram } from '../analysis';
import { frameBatches } from '../frames';
import { slotsIn } from '../layering';
import { checkRequest } from '../settings';
import { frameTaper, levelGain } from '../windows';
import { radiusOf, runningMedian, smoothedWindow, SMOOTHERS, type Smoother } from './smoothers';

export interface Variant {
  /** By default `exponential`. The others need a fixed λ. */
  readonly smoother?: Smoother;
  /**
   * Reads the channel and the next as I and Q, at a fixed λ. There are then size + 1 bins, from
   * minus half the sample rate to plus half.
   */
  readonly iq?: boolean;
}

export function isVariant({ smoother = 'exponential', iq = false }: Variant): boolean {
  return iq || smoother !== 'exponential';
}

export function binsOf({ size, iq }: AnalysisSettings & Variant): number {
  return iq ? size + 1 : size / 2 + 1;
}

export async function analyseVariant(
  recording: Recording,
  request: AnalysisRequest & Variant,
  job: Job = {},
): Promise<Spectrogram> {
  const { size, columns, channel, iq } = request;
  checkRequest(request);
  if (iq && channel + 1 >= recording.channelCount)
    throw new InputError('I/Q needs two channels: one for I, and the next for Q.');
  const spectrumOf = slotTransform(request);
  const [bins, slots] = [binsOf(request), slotsIn(request)];
  const magnitudes = new Float32Array(columns * bins);
  const quadratures = iq
    ? frameBatches(recording, { ...request, channel: channel + 1 }, slots, job)
    : undefined;
  for await (const [frames, inPhase] of frameBatches(recording, request, slots, job)) {
    const quadrature: Float32Array | undefined = (await quadratures?.next())?.value[1];
    frames.offsets.forEach((offset, frame) => {
      const spectrum = spectrumOf(inPhase.subarray(offset), quadrature?.subarray(offset));
      const start = (frames.firstColumn + Math.floor(frame / frames.slots)) * bins;
      for (let bin = 0; bin < bins; bin++) {
        const at = 2 * (iq ? (bin + size / 2) % size : bin);
        magnitudes[start + bin] += (spectrum[at] ** 2 + spectrum[at + 1] ** 2) / slots;
      }
    });
  }
  return { columns, bins, magnitudes: magnitudes.map(Math.sqrt) };
}

/** From a frame to the whole circle of its middle slot's bins. */
function slotTransform(
  settings: AnalysisSettings & Variant,
): (re: Float32Array, im?: Float32Array) => Float64Array {
  const { size, passes, coupling, smoother = 'exponential', iq, quantity = 'magnitude' } = settings;
  if (!SMOOTHERS.includes(smoother))
    throw new InputError(`The smoother must be one of ${SMOOTHERS.join(', ')}, not ${smoother}.`);
  if (coupling.kind !== 'fixed' || quantity !== 'magnitude' || settings.sharpen)
    throw new InputError('I/Q and the other smoothers give plain magnitudes at a fixed λ.');
  const base =
    settings.singleFrameOrigin === undefined ? frameTaper(size) : new Float64Array(size).fill(1);
  // A median has no window, and is scaled as the average is.
  const smoothed = smoothedWindow(
    base,
    smoother === 'median' ? 'average' : smoother,
    coupling.lambda,
    passes,
  );
  const [window, medians] = smoother === 'median' ? [base, passes] : [smoothed, 0];
  // A complex tone has all its power on one side.
  const gain = levelGain(smoothed) / (iq ? 2 : 1);
  const [frame, bins] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return (re, im) => {
    for (let n = 0; n < size; n++) {
      const at = 2 * (n ^ (size / 2));
      frame[at] = gain * window[n] * re[n];
      frame[at + 1] = gain * window[n] * (im?.[n] ?? 0);
    }
    Fft.ofSize(size).forward(frame, bins);
    let result: Float64Array = bins;
    for (let pass = 0; pass < medians; pass++)
      result = runningMedian(result, radiusOf(size, coupling.lambda));
    return result;
  };
}
