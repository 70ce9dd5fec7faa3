import { nextPowerOfTwo } from '../core/numbers';
import { Fft } from './fft';

/**
 * out[n] = Σ kernel[j] · signal[n + j], wherever the kernel lies wholly within the signal, by
 * overlap-save. Each transform takes two blocks, as its real and imaginary parts.
 */
export function correlate(signal: Float64Array, kernel: Float64Array): Float64Array {
  const output = new Float64Array(signal.length - kernel.length + 1);
  const bothBlocks = kernel.length + Math.ceil(output.length / 2) - 1;
  const size = nextPowerOfTwo(Math.max(2, Math.min(bothBlocks, 4 * kernel.length)));
  const fft = Fft.ofSize(size);
  const [block, spectrum, response] = [0, 1, 2].map(() => new Float64Array(2 * size));
  kernel.forEach((tap, j) => (block[2 * j] = tap));
  fft.forward(block, response);

  const hop = size - kernel.length + 1;
  for (let start = 0; start < output.length; start += 2 * hop) {
    block.fill(0);
    for (let part = 0; part < 2; part++) {
      const from = start + part * hop;
      const count = Math.min(size, signal.length - from);
      for (let n = 0; n < count; n++) block[2 * n + part] = signal[from + n];
    }
    fft.forward(block, spectrum);
    for (let k = 0; k < 2 * size; k += 2) {
      const re = spectrum[k];
      spectrum[k] = re * response[k] + spectrum[k + 1] * response[k + 1];
      spectrum[k + 1] = spectrum[k + 1] * response[k] - re * response[k + 1];
    }
    fft.inverse(spectrum, block);
    for (let part = 0; part < 2; part++) {
      const from = start + part * hop;
      const count = Math.min(hop, output.length - from);
      for (let n = 0; n < count; n++) output[from + n] = block[2 * n + part];
    }
  }
  return output;
}
