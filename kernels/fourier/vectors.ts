// Short names for arithmetic on four floats at once.

/** The bytes of a vector. */
export const VECTOR: usize = 16;

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** re² + im². */
export function norm(re: v128, im: v128): v128 {
  return add(mul(re, re), mul(im, im));
}

export function reversed(a: v128): v128 {
  return f32x4.shuffle(a, a, 3, 2, 1, 0);
}

export function laneSum(a: v128): f32 {
  const pairs = add(a, reversed(a));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, add(v128.load(address), value));
}
