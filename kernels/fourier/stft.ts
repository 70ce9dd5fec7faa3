// Runs of frames a hop apart. Their spectra lie one after the other. See src/dsp/stft.ts.
import { addInverseReal, forwardReal, hopOf, rowBytesOf } from './real-fft';

/** `samples` is the first sample of the first frame. */
export function analyse(plan: usize, samples: usize, count: usize, spectra: usize): void {
  for (let frame: usize = 0; frame < count; frame++) {
    forwardReal(plan, samples + 4 * hopOf(plan) * frame, spectra + 2 * rowBytesOf(plan) * frame);
  }
}

/** Undoes `analyse` wherever all frames overlap. It adds to what `samples` holds. */
export function synthesise(plan: usize, spectra: usize, count: usize, samples: usize): void {
  for (let frame: usize = 0; frame < count; frame++) {
    addInverseReal(plan, spectra + 2 * rowBytesOf(plan) * frame, samples + 4 * hopOf(plan) * frame);
  }
}
