// Reading a steady line out of Hann spectra, and taking it out. See src/processes/dehum/spectra.ts.
import { add, addTo, all, div, laneSum, mul, norm, sub } from './fourier/vectors';

export { analyse, synthesise } from './fourier/stft';

/** The window's transform is 0/0 on a bin, so a line is kept this far from one. */
const NUDGE: f64 = 1e-3;

/**
 * The window's transform at four bins, for a line `beyond` the first of them, with the signs that
 * put the phase at the frame's middle. `height` is sin(π · the line's bin) / π.
 */
function lobe(beyond: f32, height: f32): v128 {
  const distance = sub(all(beyond), f32x4(0, 1, 2, 3));
  return div(all(height), mul(distance, sub(all(1), mul(distance, distance))));
}

function fractionOf(bin: f64): f32 {
  return <f32>min(1 - NUDGE, max(NUDGE, bin - floor(bin)));
}

function heightOf(bin: f64): f32 {
  const height = Mathf.sin(Mathf.PI * fractionOf(bin)) / Mathf.PI;
  return (<i32>bin) & 1 ? -height : height;
}

function angleOf(cycles: f64): f32 {
  return <f32>(2 * Math.PI * (cycles - nearest(cycles)));
}

/**
 * In each frame, the complex amplitude of a line against its track, and the mean power of what else
 * lies in the eight bins round it. `bins` and `cycles` are f64, and are multiplied by `harmonic`.
 * `out` gets three rows of f64: real parts, imaginary parts and those powers.
 */
export function readLine(
  spectra: usize,
  rowBytes: usize,
  count: usize,
  bins: usize,
  cycles: usize,
  harmonic: f64,
  out: usize,
): void {
  for (let at: usize = 0; at < 8 * count; at += 8, spectra += 2 * rowBytes) {
    const bin = harmonic * load<f64>(bins + at);
    const cells = spectra + 4 * (<usize>bin - 3);
    const height = heightOf(bin);
    const low = lobe(fractionOf(bin) + 3, height);
    const high = lobe(fractionOf(bin) - 1, height);
    const lowRe = v128.load(cells);
    const highRe = v128.load(cells, 16);
    const lowIm = v128.load(cells + rowBytes);
    const highIm = v128.load(cells + rowBytes, 16);
    const energy = laneSum(norm(low, high));
    const re = laneSum(add(mul(low, lowRe), mul(high, highRe))) / energy;
    const im = laneSum(add(mul(low, lowIm), mul(high, highIm))) / energy;
    const power = laneSum(add(norm(lowRe, lowIm), norm(highRe, highIm))) / energy;
    const angle = angleOf(harmonic * load<f64>(cycles + at));
    const cos = Mathf.cos(angle);
    const sin = Mathf.sin(angle);
    store<f64>(out + at, re * cos + im * sin);
    store<f64>(out + 8 * count + at, im * cos - re * sin);
    store<f64>(out + 16 * count + at, max(0, power - re * re - im * im) / 3);
  }
}

/** Subtracts a line whose amplitudes are two rows of f64, as `readLine` gives them. */
export function subtractLine(
  spectra: usize,
  rowBytes: usize,
  count: usize,
  bins: usize,
  cycles: usize,
  harmonic: f64,
  amplitudes: usize,
): void {
  for (let at: usize = 0; at < 8 * count; at += 8, spectra += 2 * rowBytes) {
    const ownRe = <f32>load<f64>(amplitudes + at);
    const ownIm = <f32>load<f64>(amplitudes + 8 * count + at);
    if (ownRe == 0 && ownIm == 0) continue;
    const bin = harmonic * load<f64>(bins + at);
    const cells = spectra + 4 * (<usize>bin - 3);
    const height = -heightOf(bin);
    const low = lobe(fractionOf(bin) + 3, height);
    const high = lobe(fractionOf(bin) - 1, height);
    const angle = angleOf(harmonic * load<f64>(cycles + at));
    const cos = Mathf.cos(angle);
    const sin = Mathf.sin(angle);
    const re = all(ownRe * cos - ownIm * sin);
    const im = all(ownRe * sin + ownIm * cos);
    addTo(cells, mul(low, re));
    addTo(cells + 16, mul(high, re));
    addTo(cells + rowBytes, mul(low, im));
    addTo(cells + rowBytes + 16, mul(high, im));
  }
}
