// Re(weight · R[t,k]) for every sample t of a tile, one workgroup a bin. R is the DFT of the
// untapered frame centred on t. With ω = exp(−2πi·k/N) and s the samples from N/2 before the tile,
//   R[t] = A[t] / ω^(t + N/2),   A[t] = Σ s[n]·ωⁿ over n = t .. t + N − 1.
// A only ever has terms added to it, so rounding errors do not compound as a rotation's would.

const LANES = 64u;

struct Slice { weight: vec2f, size: u32, length: u32, firstBin: u32 }

@group(0) @binding(0) var<uniform> slice: Slice;
@group(0) @binding(1) var<storage> samples: array<f32>;
@group(0) @binding(2) var<storage> twiddles: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> bins: array<f32>;

var<workgroup> firstFrame: array<vec2f, LANES>;
var<workgroup> changes: array<vec2f, LANES>;

fn omega(bin: u32, power: u32) -> vec2f {
  return twiddles[(bin * power) & (slice.size - 1u)];
}

/** A[t + 1] − A[t]. */
fn change(bin: u32, t: u32) -> vec2f {
  return (samples[t + slice.size] - samples[t]) * omega(bin, t);
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let bin = slice.firstBin + group.x;
  let stretch = (slice.length + LANES - 1u) / LANES;
  let start = lane * stretch;
  let end = min(start + stretch, slice.length);

  // Each lane sums its share of the first frame, and the change over its own stretch of the tile.
  var share = vec2f();
  for (var n = lane; n < slice.size; n += LANES) { share += samples[n] * omega(bin, n); }
  firstFrame[lane] = share;
  var moved = vec2f();
  for (var t = start; t < end; t++) { moved += change(bin, t); }
  changes[lane] = moved;
  workgroupBarrier();

  var sum = vec2f();
  for (var other = 0u; other < LANES; other++) {
    sum += firstFrame[other] + select(vec2f(), changes[other], other < lane);
  }
  let w = slice.weight;
  for (var t = start; t < end; t++) {
    let weighted = vec2f(w.x * sum.x - w.y * sum.y, w.x * sum.y + w.y * sum.x);
    bins[group.x * slice.length + t] = dot(weighted, omega(bin, t + slice.size / 2u));
    sum += change(bin, t);
  }
}
