// Transforms and gains together, a frame at a time, while its spectrum is still in the cache.
import { addInverseReal, forwardReal, hopOf, rowBytesOf } from '../fourier/real-fft';
import { add, addTo, all, mul, norm, VECTOR } from '../fourier/vectors';

/** Adds each cell's power to the plane `powers`. */
export function analyseWithPowers(
  plan: usize,
  samples: usize,
  count: usize,
  spectra: usize,
  powers: usize,
): void {
  const rowBytes = rowBytesOf(plan);
  for (let frame: usize = 0; frame < count; frame++, powers += rowBytes) {
    const re = spectra + 2 * rowBytes * frame;
    forwardReal(plan, samples + 4 * hopOf(plan) * frame, re);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      inline.always(addTo(powers + at, norm(v128.load(re + at), v128.load(re + rowBytes + at))));
    }
  }
}

/** `masked` = `gains` · `spectra`. */
export function mask(
  spectra: usize,
  gains: usize,
  count: usize,
  rowBytes: usize,
  masked: usize,
): void {
  for (let row: usize = 0; row < count * rowBytes; row += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const gain = v128.load(gains + row + at);
      const re: usize = 2 * row + at;
      v128.store(masked + re, mul(gain, v128.load(spectra + re)));
      v128.store(masked + re + rowBytes, mul(gain, v128.load(spectra + re + rowBytes)));
    }
  }
}

/** Adds the sound of `gains` · `spectra` to `samples`. `scratch` has room for a frame. */
export function synthesiseMasked(
  plan: usize,
  spectra: usize,
  gains: usize,
  count: usize,
  samples: usize,
  scratch: usize,
): void {
  const rowBytes = rowBytesOf(plan);
  for (let frame: usize = 0; frame < count; frame++) {
    mask(spectra + 2 * rowBytes * frame, gains + rowBytes * frame, 1, rowBytes, scratch);
    addInverseReal(plan, scratch, samples + 4 * hopOf(plan) * frame);
  }
}

/** Adds `gains` times the spectra of `samples` to `sums`. `scratch` has room for a frame. */
export function addMaskedAnalysis(
  plan: usize,
  samples: usize,
  gains: usize,
  count: usize,
  sums: usize,
  scratch: usize,
): void {
  const rowBytes = rowBytesOf(plan);
  for (let frame: usize = 0; frame < count; frame++, gains += rowBytes, sums += 2 * rowBytes) {
    forwardReal(plan, samples + 4 * hopOf(plan) * frame, scratch);
    for (let at: usize = 0; at < rowBytes; at += VECTOR) {
      const gain = v128.load(gains + at);
      inline.always(addTo(sums + at, mul(gain, v128.load(scratch + at))));
      inline.always(addTo(sums + rowBytes + at, mul(gain, v128.load(scratch + rowBytes + at))));
    }
  }
}

/** `to` = `a` · `gainA` + `b` · `gainB`, for runs of samples that have room for a last whole vector. */
export function mix(a: usize, gainA: f32, b: usize, gainB: f32, bytes: usize, to: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(
      to + at,
      add(mul(all(gainA), v128.load(a + at)), mul(all(gainB), v128.load(b + at))),
    );
}
