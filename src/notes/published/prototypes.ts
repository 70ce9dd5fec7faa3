// Steps 3 to 5 of Vuletich's basis: the finely sampled atoms from which all others are drawn.
import { dft } from '../../dsp/fourier';

/** A prototype's samples, with its centre at the middle one. */
const LENGTH = 2 ** 16;
const TILE = 1000;
const BANDWIDTH = 1 / (2 * TILE);
const GAUSSIAN_WIDTH = 0.31;
const TOLERATED_CORRELATION = 0.01;
const LAST_SHIFT = 24;

export interface Decorrelation {
  readonly atom: Float64Array;
  /** Each shift that had to be treated, in tiles, and the c that the search found for it. */
  readonly steps: readonly { shift: number; c: number }[];
}

/** Step 3: a Gaussian on a cosine, for a band whose upper edge is 1 + 1/k times its lower. */
export function gaussianAtom(k: number): Float64Array {
  const atom = new Float64Array(LENGTH).map((_, n) => {
    const t = n - LENGTH / 2;
    const envelope = Math.exp(-((Math.PI * GAUSSIAN_WIDTH * BANDWIDTH * t) ** 2));
    return envelope * Math.cos(2 * Math.PI * (k + 0.5) * BANDWIDTH * t);
  });
  return normalised(atom);
}

/** Of a normalised prototype with itself, a whole number of tiles later. */
export function correlation(atom: Float64Array, shift: number): number {
  const lag = shift * TILE;
  let total = 0;
  for (let n = lag; n < LENGTH; n++) total += atom[n] * atom[n - lag];
  return total;
}

/** Step 4: takes out the correlation at each even shift in turn. */
export function decorrelate(start: Float64Array): Decorrelation {
  let atom = start;
  const steps = [];
  for (let shift = 2; shift <= LAST_SHIFT; shift += 2) {
    const before = atom;
    const rho = correlation(before, shift);
    if (Math.abs(rho) <= TOLERATED_CORRELATION) continue;
    const treated = (c: number): Float64Array => minusShifts(before, shift, c * rho);
    const c = minimiser((trial) => Math.abs(correlation(treated(trial), shift)));
    atom = treated(c);
    steps.push({ shift, c });
  }
  return { atom, steps };
}

/** Step 5: the spectrum of a band's atom above its centre, moved down to k = 0, and flat below. */
function lowAtom(atom: Float64Array, k: number): Float64Array {
  const spectrum = new Float64Array(2 * LENGTH);
  for (let n = 0; n < LENGTH; n++) {
    const angle = -2 * Math.PI * k * BANDWIDTH * (n - LENGTH / 2);
    spectrum[2 * n] = atom[n] * Math.cos(angle);
    spectrum[2 * n + 1] = atom[n] * Math.sin(angle);
  }
  dft(spectrum);
  const centreBin = Math.round((BANDWIDTH * LENGTH) / 2);
  const even = new Float64Array(2 * LENGTH);
  for (let bin = 0; bin < 6 * centreBin; bin++) {
    // Being centred in the array gives odd bins the opposite sign.
    const level =
      bin < centreBin ? spectrum[2 * centreBin] * (-1) ** (centreBin - bin) : spectrum[2 * bin];
    even[2 * bin] = even[2 * ((LENGTH - bin) % LENGTH)] = level;
  }
  dft(even);
  return normalised(even.filter((_, index) => index % 2 === 0));
}

/** A band's k, or 'end' for the bands below and above all notes. */
export type Shape = 16 | 17 | 'end';

const prototypes = new Map<Shape, Float64Array>();

export function prototypeOf(shape: Shape): Float64Array {
  const atom =
    prototypes.get(shape) ??
    (shape === 'end' ? lowAtom(prototypeOf(17), 17) : decorrelate(gaussianAtom(shape)).atom);
  prototypes.set(shape, atom);
  return atom;
}

/** A prototype at up to 32 tiles from its centre, by linear interpolation. */
export function valueAt(prototype: Float64Array, tiles: number): number {
  const position = LENGTH / 2 + tiles * TILE;
  const index = Math.floor(position);
  return prototype[index] + (position - index) * (prototype[index + 1] - prototype[index]);
}

function minusShifts(atom: Float64Array, shift: number, weight: number): Float64Array {
  const lag = shift * TILE;
  const result = atom.slice();
  for (let n = lag; n < LENGTH; n++) {
    result[n] -= weight * atom[n - lag];
    result[n - lag] -= weight * atom[n];
  }
  return normalised(result);
}

function normalised(atom: Float64Array): Float64Array {
  const norm = Math.sqrt(correlation(atom, 0));
  for (let n = 0; n < LENGTH; n++) atom[n] /= norm;
  return atom;
}

/** Where in (0, 1) a function with one valley is least, to 1e-6, by ternary search. */
function minimiser(cost: (x: number) => number): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-6) {
    const third = (high - low) / 3;
    if (cost(low + third) < cost(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}
