// Float64 dot products over linear memory. Addresses are in bytes, and counts in numbers.

function lanesAdded(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(x: usize, y: usize, count: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= count << 3; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  let total = lanesAdded(f64x2.add(even, odd));
  for (; at < count << 3; at += 8) total += load<f64>(x + at) * load<f64>(y + at);
  return total;
}

/** Of y with four vectors that lie `stride` bytes apart from x on. The results go to `out`. */
export function dotFour(x: usize, stride: usize, y: usize, count: usize, out: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const twoStrides = 2 * stride;
  const threeStrides = 3 * stride;
  for (const end = y + ((count >> 1) << 4); y < end; x += 16, y += 16) {
    const pair = v128.load(y);
    a = f64x2.add(a, f64x2.mul(v128.load(x), pair));
    b = f64x2.add(b, f64x2.mul(v128.load(x + stride), pair));
    c = f64x2.add(c, f64x2.mul(v128.load(x + twoStrides), pair));
    d = f64x2.add(d, f64x2.mul(v128.load(x + threeStrides), pair));
  }
  const last: f64 = count & 1 ? load<f64>(y) : 0;
  store<f64>(out, lanesAdded(a) + last * load<f64>(x));
  store<f64>(out, lanesAdded(b) + last * load<f64>(x + stride), 8);
  store<f64>(out, lanesAdded(c) + last * load<f64>(x + twoStrides), 16);
  store<f64>(out, lanesAdded(d) + last * load<f64>(x + threeStrides), 24);
}
