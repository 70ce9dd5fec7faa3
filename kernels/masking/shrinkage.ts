// The gains of De-noise. See src/processes/denoise/shrink.ts.
import { add, all, div, mul, sub, VECTOR } from '../fourier/vectors';

/**
 * gain = 1 − threshold / `near`, where `near` and `wide` are power over the noise's, in two
 * neighbourhoods. The threshold is `inNoise` where `wide` is 1, and falls to `inSound` as it rises.
 */
export function shrink(
  near: usize,
  wide: usize,
  bytes: usize,
  inNoise: f32,
  inSound: f32,
  gains: usize,
): void {
  const one = all(1);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const around = f32x4.pmax(one, v128.load(wide + at));
    const threshold = add(all(inSound), div(all(inNoise - inSound), mul(around, around)));
    v128.store(gains + at, sub(one, div(threshold, f32x4.pmax(threshold, v128.load(near + at)))));
  }
}

/** (value + offset)^−6. */
function merit(value: v128, offset: v128): v128 {
  const inverse = div(all(1), add(value, offset));
  const cube = mul(mul(inverse, inverse), inverse);
  return mul(cube, cube);
}

/**
 * Shares each cell among three resolutions by the merit of its density in each, and writes the
 * shares over the densities. The middle one's includes its gain. All is scaled to leave room for
 * the row `floors`, which the middle one passes as it is.
 */
export function shareOut(
  short: usize,
  middle: usize,
  long: usize,
  middleGains: usize,
  floors: usize,
  count: usize,
  rowBytes: usize,
  offset: f32,
): void {
  for (let row: usize = 0; row < count * rowBytes; row += rowBytes) {
    for (let bin: usize = 0; bin < rowBytes; bin += VECTOR) {
      const at = row + bin;
      const ofShort = inline.always(merit(v128.load(short + at), all(offset)));
      const ofMiddle = inline.always(merit(v128.load(middle + at), all(offset)));
      const ofLong = inline.always(merit(v128.load(long + at), all(offset)));
      const floor = v128.load(floors + bin);
      const scale = div(sub(all(1), floor), add(add(ofShort, ofMiddle), ofLong));
      v128.store(short + at, mul(scale, ofShort));
      v128.store(middle + at, add(floor, mul(mul(scale, ofMiddle), v128.load(middleGains + at))));
      v128.store(long + at, mul(scale, ofLong));
    }
  }
}
