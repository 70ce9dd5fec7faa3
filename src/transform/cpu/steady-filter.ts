// Where the mask does not change it is an FIR filter, and fast convolution gives the same samples.
import { correlate } from '../../dsp/convolution';
import { Fft } from '../../dsp/fft';
import type { FilterRequest } from '../filter';
import { coupled, taper } from '../windows';

/** The content under a mask that is `gains[bin]` throughout the tile. */
export function steadyContent(request: FilterRequest, gains: Float64Array): Float64Array {
  const { samples, size, lambda, weight } = request;
  const own = samples.subarray(size / 2, samples.length - size / 2);
  if (gains.every((gain) => gain === 0)) return new Float64Array(own.length);
  if (weight.im === 0 && gains.every((gain) => gain === 1)) return own.map((x) => weight.re * x);

  const response = new Float64Array(size + 2);
  gains.forEach((gain, bin) => {
    // The alternating sign moves lag 0 to the middle of the kernel.
    const centred = bin % 2 ? -gain : gain;
    response[2 * bin] = centred * weight.re;
    if (bin > 0 && bin < size / 2) response[2 * bin + 1] = -centred * weight.im;
  });
  const kernel = Fft.ofSize(size).inverseReal(response);
  coupled(taper(size), lambda, 1).forEach((value, n) => (kernel[n] *= value));
  return correlate(samples.subarray(0, -1), kernel);
}
