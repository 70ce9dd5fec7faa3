// Writes a column of the picture again from what angles.wgsl found: sharpened, or with its angle
// in the place of λ. src/view/packed-cells.ts has the layouts.

@group(0) @binding(0) var<storage> found: array<vec2u>;
@group(0) @binding(1) var picture: texture_storage_2d<rgba32uint, write>;

const BINS = ${SIZE}u / 2u + 1u;
const THREADS = 64u;

#if ${SHARPEN}
// What a bin has gathered: the bits of its power, and its loudest cell.
struct Gathered {
  power: atomic<u32>,
  loudest: atomic<u32>,
}

@group(0) @binding(2) var<storage, read_write> gathered: array<Gathered>;

// WGSL has no atomic sum of floats.
fn add_power(at: u32, power: f32) {
  var seen = 0u;
  loop {
    let outcome = atomicCompareExchangeWeak(&gathered[at].power, seen, bitcast<u32>(bitcast<f32>(seen) + power));
    seen = outcome.old_value;
    if (outcome.exchanged) {
      return;
    }
  }
}

fn gather(start: u32, thread: u32) {
  for (var bin = thread; bin < BINS; bin += THREADS) {
    atomicStore(&gathered[start + bin].power, 0u);
    atomicStore(&gathered[start + bin].loudest, 0u);
  }
  storageBarrier();
  // Each thread takes a run of bins, so that few of them add to one bin at once.
  const RUN = BINS / THREADS + 1u;
  for (var bin = thread * RUN; bin < min(BINS, (thread + 1u) * RUN); bin++) {
    let own = found[start + bin];
    let place = clamp(f32(bin) + bitcast<f32>(own.y), 0.0, f32(BINS - 1u)) + 0.5;
    let at = start + min(u32(place), BINS - 1u);
    let magnitude = bitcast<f32>(own.x);
    add_power(at, magnitude * magnitude);
    atomicMax(&gathered[at].loudest, (own.x & 0xffff00ffu) | (u32(256.0 * fract(place)) << 8u));
  }
  storageBarrier();
}

fn cell(at: u32) -> u32 {
  let magnitude = sqrt(bitcast<f32>(atomicLoad(&gathered[at].power)));
  return (bitcast<u32>(magnitude) & 0xffff0000u) | (atomicLoad(&gathered[at].loudest) & 0xffffu);
}
#else
fn cell(at: u32) -> u32 {
  let share = saturate(0.5 + 0.5 * bitcast<f32>(found[at].y) / ${REACH});
  return (found[at].x & 0xffffff00u) | u32(255.0 * share + 0.5);
}
#endif

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let start = group.x * BINS;
#if ${SHARPEN}
  gather(start, thread);
#endif
  for (var row = thread; row <= BINS / 4u; row += THREADS) {
    let at = start + min(4u * row + vec4u(0u, 1u, 2u, 3u), vec4u(BINS - 1u));
    textureStore(picture, vec2u(group.x, row), vec4u(cell(at.x), cell(at.y), cell(at.z), cell(at.w)));
  }
}
