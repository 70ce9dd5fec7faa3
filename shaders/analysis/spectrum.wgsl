// Untangles the output of fft.wgsl into bins 0 .. SIZE/2. A column of one slot keeps its complex
// spectrum. A column of several has their RMS.

struct Run {
  first_spectrum: u32,
  slots: u32,
}

@group(0) @binding(0) var<uniform> run: Run;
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
  let at = (run.first_spectrum + column) * (HALF + 1u) + bin;
  let twiddle = twiddles[bin];
  if (run.slots == 1u) {
    spectra[at] = bin_of(column, bin, twiddle);
    return;
  }
  var power = 0.0;
  for (var slot = 0u; slot < run.slots; slot++) {
    let value = bin_of(column * run.slots + slot, bin, twiddle);
    power += dot(value, value);
  }
  spectra[at] = vec2f(sqrt(power / f32(run.slots)), 0.0);
}
