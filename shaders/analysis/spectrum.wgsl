// Untangles the output of fft.wgsl into bins 0 .. SIZE/2. A column of one slot keeps its complex
// spectrum. A column of many sums their power, batch after batch, and ends as their RMS.

struct Batch {
  first_spectrum: u32,
  first_slot: u32,
  slots: u32,
  slots_per_column: u32,
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> packed: array<vec2f>;
@group(0) @binding(2) var<storage> twiddles: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> spectra: array<vec2f>;

const HALF = ${SIZE}u / 2u;
const PARTS = ${PARTS}u;
// Keeps the ratio of two layers defined in silence.
const FLOOR = 1e-15;

fn point(frame: u32, k: u32) -> vec2f {
  return packed[frame * HALF + (k % PARTS) * (HALF / PARTS) + k / PARTS];
}

fn bin_of(frame: u32, bin: u32, twiddle: vec2f) -> vec2f {
  let low = point(frame, bin % HALF);
  let high = conjugate(point(frame, (HALF - bin) % HALF));
  return 0.5 * (low + high + times(twiddle, over_i(low - high))) + FLOOR;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let bin = id.x;
  let column = id.y;
  if (bin > HALF) {
    return;
  }
  let at = (batch.first_spectrum + column) * (HALF + 1u) + bin;
  let twiddle = twiddles[bin];
  if (batch.slots_per_column == 1u) {
    spectra[at] = bin_of(column, bin, twiddle);
    return;
  }
  var power = select(spectra[at].x, 0.0, batch.first_slot == 0u);
  for (var slot = 0u; slot < batch.slots; slot++) {
    let value = bin_of(column * batch.slots + slot, bin, twiddle);
    power += dot(value, value);
  }
  let is_whole = batch.first_slot + batch.slots == batch.slots_per_column;
  spectra[at] = vec2f(select(power, sqrt(power / f32(batch.slots_per_column)), is_whole), 0.0);
}
