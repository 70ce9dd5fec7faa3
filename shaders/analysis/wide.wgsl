// The source of wide columns is their spectra already. A draft takes one in every `stride`.

@group(0) @binding(0) var<uniform> stride: u32;
@group(0) @binding(1) var<storage> magnitudes: array<f32>;
@group(0) @binding(2) var<storage, read_write> spectra: array<vec2f>;

const BINS = ${SIZE}u / 2u + 1u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let bin = id.x;
  let column = id.y;
  if (bin < BINS) {
    spectra[column * BINS + bin] = vec2f(magnitudes[column * stride * BINS + bin], 0.0);
  }
}
