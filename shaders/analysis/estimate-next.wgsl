// The twin of `estimateNext` in kernels/analysis/angles.ts.

struct Firsts {
  own: u32,
  next: u32,
}

@group(0) @binding(0) var<uniform> firsts: Firsts;
@group(0) @binding(1) var<storage> twiddles: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> spectra: array<vec2f>;

const HALF = ${SIZE}u / 2u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let bin = id.x;
  if (bin > HALF) {
    return;
  }
  let start = (firsts.own + id.y) * (HALF + 1u);
  let own = spectra[start + bin].x;
  let below = spectra[start + select(bin - 1u, 1u, bin == 0u)].x;
  let above = spectra[start + select(bin + 1u, HALF - 1u, bin == HALF)].x;
  let turn = (above - below) / (own + 0.5 * (above + below)) * radians(180.0) / f32(HALF);
  spectra[(firsts.next + id.y) * (HALF + 1u) + bin] = own * times(vec2f(1.0, turn), conjugate(twiddles[bin]));
}
