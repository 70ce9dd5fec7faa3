import type { AnalysisSettings } from './analysis';
import type { Variant } from './variants/analyse';

/** For a picture's title. */
export function describeSettings(settings: AnalysisSettings & Variant): string {
  const { size, passes, coupling, singleFrameOrigin, quantity, sharpen, smoother, iq } = settings;
  const form = singleFrameOrigin !== undefined && 'single frame';
  const frame = [`size ${size}`, `${passes} ${passes === 1 ? 'pass' : 'passes'}`, form];
  const method =
    coupling.kind === 'adaptive'
      ? [coupling.rule, coupling.bias !== 0 && `bias ${coupling.bias}`, ...frame]
      : coupling.lambda === 0 && !form
        ? ['Hann STFT', `size ${size}`]
        : [`lambda ${coupling.lambda}`, smoother, ...frame];
  const shown = [quantity !== 'magnitude' && quantity, sharpen && 'sharpened', iq && 'I/Q'];
  return [...method, ...shown].filter(Boolean).join(', ');
}
