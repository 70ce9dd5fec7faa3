// The inverse DFT of a masked column, one thread a sample: Σ M[k]·Y[k], where Y is the sliding DFT,
// tapered and then smoothed up and down the bins. Smoothing is symmetric, so its downward half may
// act upward on the mask instead, and one sweep does both. Bins come in slices, lowest first.

const LEAST_DEPTH = ${LEAST_DEPTH};

struct Slice {
  length: u32,
  hop: u32,
  keyCount: u32,
  rowCount: i32,
  firstRowBin: i32,
  nyquistBin: i32,
  // The bins in `bins`. The first and last are there only for the taper.
  firstBin: i32,
  binCount: u32,
  decay: f32,
}

struct Sweep { total: f32, binsBelow: f32, maskBelow: f32 }

@group(0) @binding(0) var<uniform> slice: Slice;
@group(0) @binding(1) var<storage> depths: array<f32>;
@group(0) @binding(2) var<storage> bins: array<f32>;
@group(0) @binding(3) var<storage, read_write> sweeps: array<Sweep>;

fn maskAt(t: u32, bin: i32) -> f32 {
  let row = bin - slice.firstRowBin;
  if (row < 0 || row >= slice.rowCount) { return 0.0; }
  let key = min(t / slice.hop, slice.keyCount - 2u);
  let keyTime = key * slice.hop;
  let share = f32(t - keyTime) / f32(clamp(slice.length - 1u - keyTime, 1u, slice.hop));
  let before = i32(key) * slice.rowCount + row;
  let depth = mix(depths[before], depths[before + slice.rowCount], share);
  let x = saturate((depth - LEAST_DEPTH) / (1.0 - LEAST_DEPTH));
  let isUnpaired = bin == 0 || bin == slice.nyquistBin;
  return x * x * x * (10.0 + x * (6.0 * x - 15.0)) * select(1.0, 0.5, isUnpaired);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let t = id.x;
  if (t >= slice.length) { return; }
  var sweep = sweeps[t];
  var below = bins[t];
  var here = bins[slice.length + t];
  for (var j = 1u; j + 1u < slice.binCount; j++) {
    let above = bins[(j + 1u) * slice.length + t];
    let tapered = 0.5 * here + 0.25 * (below + above);
    let mask = maskAt(t, slice.firstBin + i32(j));
    sweep.binsBelow = slice.decay * sweep.binsBelow + tapered;
    sweep.total += mask * sweep.binsBelow + tapered * sweep.maskBelow;
    sweep.maskBelow = slice.decay * (sweep.maskBelow + mask);
    below = here;
    here = above;
  }
  sweeps[t] = sweep;
}
