// The Kaiser-windowed sinc, with Kaiser's own design formulas. They hold from 50 dB of rejection up.

/** The modified Bessel function I₀, by its power series. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** Half the length, in samples, for a transition whose width is a share of half the sample rate. */
export function sincRadius(rejectionDb: number, transition: number): number {
  return (rejectionDb - 7.95) / (2 * 2.285 * Math.PI * transition);
}

/**
 * A low-pass filter's response at any lag in samples, which is zero from `radius` on. It is 6 dB
 * down at `cutoff`, a share of half the sample rate.
 */
export function windowedSinc(
  cutoff: number,
  radius: number,
  rejectionDb: number,
): (lag: number) => number {
  const beta = 0.1102 * (rejectionDb - 8.7);
  const scale = 1 / besselI0(beta);
  return (lag) => {
    if (Math.abs(lag) >= radius) return 0;
    const sinc = lag === 0 ? cutoff : Math.sin(Math.PI * cutoff * lag) / (Math.PI * lag);
    return sinc * scale * besselI0(beta * Math.sqrt(1 - (lag / radius) ** 2));
  };
}
