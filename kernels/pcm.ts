// One channel of interleaved little-endian samples, whose frames lie `stride` bytes apart.

/** Integers of up to three bytes, as f32. Four bytes are read at each. */
export function unpackIntegers(from: usize, stride: usize, size: i32, count: i32, to: usize): void {
  const shift = 32 - 8 * size;
  for (const end = to + 4 * <usize>count; to < end; to += 4, from += stride)
    store<f32>(to, <f32>(load<i32>(from) << shift) * <f32>(1 / 2147483648.0));
}

export function unpackFloats(from: usize, stride: usize, _size: i32, count: i32, to: usize): void {
  for (const end = to + 4 * <usize>count; to < end; to += 4, from += stride)
    store<u32>(to, load<u32>(from));
}

/** Whether none of the f32 is a NaN or an infinity. */
export function isAllFinite(from: usize, count: i32): bool {
  const exponent = i32x4.splat(0x7f800000);
  const end = from + 4 * <usize>count;
  let found = i32x4.splat(0);
  for (; from + 16 <= end; from += 16)
    found = v128.or(found, i32x4.eq(v128.and(v128.load(from), exponent), exponent));
  for (; from < end; from += 4) if (!isFinite(load<f32>(from))) return false;
  return !v128.any_true(found);
}

/** Uniform in [0, 1): the generator of src/dsp/random.ts, with its state at an address. */
function random(stateAt: usize): f64 {
  const state = load<u32>(stateAt) + 0x9e3779b9;
  store<u32>(stateAt, state);
  let bits = (state ^ (state >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return <f64>(bits ^ (bits >> 16)) * (1 / 4294967296.0);
}

/**
 * Writes f64 as integers of `size` bytes, plus `offset`. Those that lie between two get triangular
 * dither. Returns how many were beyond full scale.
 */
export function packIntegers(
  from: usize,
  count: i32,
  to: usize,
  stride: usize,
  size: i32,
  offset: i32,
  randomState: usize,
): i32 {
  const scale = <f64>((<i64>1) << (8 * size - 1));
  let clipped = 0;
  for (const end = from + 8 * <usize>count; from < end; from += 8, to += stride) {
    const level = load<f64>(from) * scale;
    let value = <i32>level;
    if (<f64>value != level || abs(level + 0.5) > scale) {
      if (abs(level) > scale) clipped++;
      const dithered = floor(level + random(randomState) - random(randomState) + 0.5);
      value = <i32>(dithered >= scale ? scale - 1 : dithered < -scale ? -scale : dithered);
    }
    value += offset;
    if (size == 4) store<i32>(to, value);
    else if (size == 1) store<i8>(to, value);
    else store<i16>(to, value);
    if (size == 3) store<i8>(to, value >> 16, 2);
  }
  return clipped;
}
