// The spectrum of one windowed frame of real float32 samples, and back, by a complex FFT of half
// the size. A spectrum is a row of real parts and then a row of imaginary parts. A row holds bins
// 0 .. size/2 and three zeros. Phases are those at the frame's first sample.
//
// `plan` comes from `Stft.placePlan` in src/dsp/stft.ts. It holds the size and the hop, the two
// windows, the roots of the complex FFT, those of the real one, and two areas to work in.
import { QUAD, quadFft } from './quad-fft';
import { add, addTo, all, mul, reversed, sub } from './vectors';

const HEADER: usize = 64;

export function sizeOf(plan: usize): usize {
  return <usize>load<f32>(plan);
}

export function hopOf(plan: usize): usize {
  return <usize>load<f32>(plan, 4);
}

export function rowBytesOf(plan: usize): usize {
  return 2 * sizeOf(plan) + 16;
}

/** X[k] = Σ window[n]·samples[n]·e^(−2πi·nk/size). */
export function forwardReal(plan: usize, samples: usize, spectrum: usize): void {
  const bytes = sizeOf(plan) * 4;
  const window = plan + HEADER;
  const roots = window + 2 * bytes;
  const points = roots + (5 * bytes) / 4;
  for (let at: usize = 0; at < bytes; at += QUAD) {
    const a = mul(v128.load(samples + at), v128.load(window + at));
    const b = mul(v128.load(samples + at, 16), v128.load(window + at, 16));
    v128.store(points + at, f32x4.shuffle(a, b, 0, 2, 4, 6));
    v128.store(points + at, f32x4.shuffle(a, b, 1, 3, 5, 7), 16);
  }
  const result = quadFft(points, points + bytes + HEADER, roots, bytes);
  untangle(result, roots + (3 * bytes) / 4, spectrum, bytes / 2);
}

/** Adds the spectrum's frame to `samples`, under the window that undoes the first. */
export function addInverseReal(plan: usize, spectrum: usize, samples: usize): void {
  const bytes = sizeOf(plan) * 4;
  const window = plan + HEADER + bytes;
  const roots = window + bytes;
  const points = roots + (5 * bytes) / 4;
  tangle(spectrum, roots + (3 * bytes) / 4, points, bytes / 2);
  const result = quadFft(points, points + bytes + HEADER, roots, bytes);
  for (let at: usize = 0; at < bytes; at += QUAD) {
    const odd = v128.load(result + at);
    const even = v128.load(result + at, 16);
    const first = mul(f32x4.shuffle(even, odd, 0, 4, 1, 5), v128.load(window + at));
    const second = mul(f32x4.shuffle(even, odd, 2, 6, 3, 7), v128.load(window + at, 16));
    inline.always(addTo(samples + at, first));
    inline.always(addTo(samples + at + 16, second));
  }
}

/**
 * X[k] = E[k] + e^(−2πi·k/size)·O[k], where the points hold the spectrum of even + i·odd.
 * `last` is the offset of Nyquist's bin in a row.
 */
function untangle(points: usize, roots: usize, re: usize, last: usize): void {
  const im = re + last + 16;
  const half = all(0.5);
  v128.store(re + last, all(0));
  v128.store(im + last, all(0));
  let above = points;
  for (let at: usize = 0; at < last / 2; at += 16) {
    const low = points + 2 * at;
    const high = points + 2 * (last - at) - QUAD;
    const highRe = f32x4.shuffle(v128.load(above), v128.load(high), 0, 7, 6, 5);
    const highIm = f32x4.shuffle(v128.load(above, 16), v128.load(high, 16), 0, 7, 6, 5);
    above = high;
    const evenRe = mul(add(v128.load(low), highRe), half);
    const evenIm = mul(sub(v128.load(low, 16), highIm), half);
    const oddRe = sub(v128.load(low, 16), evenIm);
    const oddIm = sub(evenRe, v128.load(low));
    const cos = v128.load(roots + 2 * at);
    const sin = v128.load(roots + 2 * at, 16);
    const turnedRe = sub(mul(oddRe, cos), mul(oddIm, sin));
    const turnedIm = add(mul(oddRe, sin), mul(oddIm, cos));
    v128.store(re + at, add(evenRe, turnedRe));
    v128.store(im + at, add(evenIm, turnedIm));
    v128.store(re + last - at - 12, reversed(sub(evenRe, turnedRe)));
    v128.store(im + last - at - 12, reversed(sub(turnedIm, evenIm)));
  }
  store<f32>(re + last / 2, load<f32>(points + last));
  store<f32>(im + last / 2, -load<f32>(points + last, 16));
}

/** Undoes `untangle`, times two. It swaps re and im, which makes a forward FFT the inverse. */
function tangle(re: usize, roots: usize, points: usize, last: usize): void {
  const im = re + last + 16;
  let belowRe = all(2 * load<f32>(re + last / 2));
  let belowIm = all(-2 * load<f32>(im + last / 2));
  for (let at = last / 2; at > 0;) {
    at -= 16;
    const highRe = reversed(v128.load(re + last - at - 12));
    const highIm = reversed(v128.load(im + last - at - 12));
    const evenRe = add(v128.load(re + at), highRe);
    const evenIm = sub(v128.load(im + at), highIm);
    const turnedRe = sub(v128.load(re + at), highRe);
    const turnedIm = add(v128.load(im + at), highIm);
    const cos = v128.load(roots + 2 * at);
    const sin = v128.load(roots + 2 * at, 16);
    const oddRe = add(mul(turnedRe, cos), mul(turnedIm, sin));
    const oddIm = sub(mul(turnedIm, cos), mul(turnedRe, sin));
    v128.store(points + 2 * at, add(evenIm, oddRe));
    v128.store(points + 2 * at, sub(evenRe, oddIm), 16);
    const mirrorRe = add(evenRe, oddIm);
    const mirrorIm = sub(oddRe, evenIm);
    const high = points + 2 * (last - at) - QUAD;
    v128.store(high, f32x4.shuffle(belowIm, mirrorIm, 0, 7, 6, 5));
    v128.store(high, f32x4.shuffle(belowRe, mirrorRe, 0, 7, 6, 5), 16);
    belowRe = mirrorRe;
    belowIm = mirrorIm;
  }
}
