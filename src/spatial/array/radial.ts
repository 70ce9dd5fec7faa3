// How sound of each spherical-harmonic degree reaches a microphone. Time runs as e^(iωt), as in the DFT.
import { range } from '../../core/numbers';
import type { Microphone } from './description';

export type Complex = readonly [re: number, im: number];

const SPEED_OF_SOUND = 343;

export function wavenumberOf(hz: number): number {
  return (2 * Math.PI * hz) / SPEED_OF_SOUND;
}

export function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function over(dividend: Complex, [c, d]: Complex): Complex {
  const size = Math.hypot(c, d);
  return times(dividend, [c / size / size, -d / size / size]);
}

function timesPowerOfI(value: Complex, power: number): Complex {
  return times(value, [
    Math.round(Math.cos((power * Math.PI) / 2)),
    Math.round(Math.sin((power * Math.PI) / 2)),
  ]);
}

/** How many degrees matter at a radius of x radians. The next is below about −80 dB. */
export function degreeCountAt(x: number): number {
  return Math.ceil(x + 3 * Math.cbrt(x)) + 4;
}

/** The spherical Bessel functions j₀ .. of x > 0, by a recurrence run downward, where it is stable. */
function besselJ(count: number, x: number): number[] {
  const start = Math.max(count, degreeCountAt(x)) + 20;
  const ratios = new Array<number>(start + 2).fill(0);
  for (let l = start; l > 0; l--) ratios[l] = 1 / ((2 * l + 1) / x - ratios[l + 1]);
  const values = [Math.sin(x) / x];
  for (let l = 1; l < count; l++) values.push(values[l - 1] * ratios[l]);
  // j₀ and j₁ are never both near zero, so together they fix the scale.
  const j1 = (values[0] - Math.cos(x)) / x;
  const scale = Math.abs(values[0]) > Math.abs(j1) ? 1 : j1 / values[1];
  return values.map((value) => value * scale);
}

function besselY(count: number, x: number): number[] {
  const values = [-Math.cos(x) / x, -Math.cos(x) / x ** 2 - Math.sin(x) / x];
  for (let l = 1; l + 1 < count; l++) values.push(((2 * l + 1) / x) * values[l] - values[l - 1]);
  return values;
}

/** The derivative of any kind of spherical Bessel function, from its values up to degree l + 1. */
function slope(values: readonly number[], l: number, x: number): number {
  return (l / x) * values[l] - values[l + 1];
}

/**
 * The gains b for which a plane wave gives the signal Σ (2l + 1) b[l] Pₗ(cos γ), where γ is the angle
 * between the source and the microphone. They include what a rigid sphere at the centre scatters.
 */
export function modeStrengths(
  { radius, pattern }: Pick<Microphone, 'radius' | 'pattern'>,
  rigidRadius: number,
  wavenumber: number,
  count: number,
): Complex[] {
  const [x, rigidX] = [wavenumber * radius, wavenumber * rigidRadius];
  const scatteredCount = rigidRadius > 0 ? Math.min(count, degreeCountAt(rigidX)) : 0;
  const [j, y] = [besselJ(count + 1, x), besselY(scatteredCount + 1, x)];
  const [rigidJ, rigidY] = [besselJ, besselY].map((bessel) => bessel(scatteredCount + 1, rigidX));
  // A cardioid hears half pressure and half outward velocity.
  const heard = (f: readonly number[], l: number): Complex =>
    pattern === 'omni' ? [f[l], 0] : [f[l] / 2, -slope(f, l, x) / 2];

  return range(count).map((l) => {
    const direct = heard(j, l);
    if (l >= scatteredCount) return timesPowerOfI(direct, l);
    // The outgoing wave is h = j − iy, of just the size that stops all motion at the surface.
    const surfaceSlope = slope(rigidJ, l, rigidX);
    const size = over([surfaceSlope, 0], [surfaceSlope, -slope(rigidY, l, rigidX)]);
    const [yRe, yIm] = heard(y, l);
    const [re, im] = times(size, [direct[0] + yIm, direct[1] - yRe]);
    return timesPowerOfI([direct[0] - re, direct[1] - im], l);
  });
}

/** i^−l hₗ(x) / h₀(x): what each degree gains when the source is x radians away, not far off. */
export function nearFieldGains(count: number, x: number): Complex[] {
  const gains: Complex[] = [
    [1, 0],
    [1, -1 / x],
  ];
  for (let l = 1; l + 1 < count; l++) {
    const [re, im] = times(gains[l], [0, -(2 * l + 1) / x]);
    gains.push([gains[l - 1][0] + re, gains[l - 1][1] + im]);
  }
  return gains.slice(0, count);
}

/** The Legendre polynomials P₀ .. of a cosine. */
export function legendre(count: number, cosine: number): number[] {
  const values = [1, cosine];
  for (let l = 1; l + 1 < count; l++)
    values.push(((2 * l + 1) * cosine * values[l] - l * values[l - 1]) / (l + 1));
  return values;
}
