// The spectrum Z of even + i·odd samples of each windowed frame, with time 0 at the frame's middle.
// Workgroup memory holds 2,048 points, so a longer frame is split by decimation in frequency, and
// the workgroup `part` makes the bins part, part + PARTS, part + 2·PARTS ..

@group(0) @binding(0) var<storage> samples: array<f32>;
@group(0) @binding(1) var<storage> offsets: array<u32>;
@group(0) @binding(2) var<storage> window: array<vec2f>;
@group(0) @binding(3) var<storage> twiddles: array<vec2f>;
// By frame, part and bin.
#if ${WORKGROUP_MEMORY}
@group(0) @binding(4) var<storage, read_write> packed: array<vec2f>;
var<workgroup> points: array<vec2f, POINTS>;
#else
@group(0) @binding(4) var<storage, read_write> points: array<vec2f>;
#endif

const SIZE = ${SIZE}u;
const PARTS = ${PARTS}u;
const HALF = SIZE / 2u;
const POINTS = HALF / PARTS;
const THREADS = min(POINTS / 8u, ${MOST_THREADS}u);

fn barrier() {
#if ${WORKGROUP_MEMORY}
  workgroupBarrier();
#else
  storageBarrier();
#endif
}

fn point(start: u32, part: u32, n: u32) -> vec2f {
  var sum = vec2f();
  for (var i = 0u; i < PARTS; i++) {
    let m = n + i * POINTS;
    let pair = m ^ (HALF / 2u);
    let value = vec2f(samples[start + 2u * pair], samples[start + 2u * pair + 1u]) * window[pair];
    sum += times(value, twiddles[(2u * m * part) % SIZE]);
  }
  return sum;
}

// Merges four transforms of `quarter` points each, which lie in bit-reversed order.
fn radix4(first: u32, butterfly: u32, quarter: u32) {
  let j = butterfly & (quarter - 1u);
  let at = first + 4u * (butterfly - j) + j;
  let turn = j * (SIZE / 4u / quarter);
  let a = points[at];
  let b = times(points[at + quarter], twiddles[2u * turn]);
  let c = times(points[at + 2u * quarter], twiddles[turn]);
  let d = times(points[at + 3u * quarter], twiddles[3u * turn]);
  points[at] = (a + b) + (c + d);
  points[at + quarter] = (a - b) + over_i(c - d);
  points[at + 2u * quarter] = (a + b) - (c + d);
  points[at + 3u * quarter] = (a - b) - over_i(c - d);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let part = group.x;
  let frame = group.y;
  let start = offsets[frame];
  let place = (frame * PARTS + part) * POINTS;
  let first = select(place, 0u, ${WORKGROUP_MEMORY});
  const BITS = countTrailingZeros(POINTS);
  const HAS_RADIX_2 = BITS % 2u == 1u;
  for (var n = thread; n < POINTS / 2u; n += THREADS) {
    let a = point(start, part, n);
    let b = point(start, part, n + POINTS / 2u);
    let at = first + (reverseBits(n) >> (32u - BITS));
    points[at] = select(a, a + b, HAS_RADIX_2);
    points[at + 1u] = select(b, a - b, HAS_RADIX_2);
  }
  for (var quarter = select(1u, 2u, HAS_RADIX_2); quarter < POINTS; quarter *= 4u) {
    barrier();
    for (var butterfly = thread; butterfly < POINTS / 4u; butterfly += THREADS) {
      radix4(first, butterfly, quarter);
    }
  }
#if ${WORKGROUP_MEMORY}
  barrier();
  for (var k = thread; k < POINTS; k += THREADS) {
    packed[place + k] = points[k];
  }
#endif
}
