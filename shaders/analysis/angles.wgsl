// Phase or frequency, from the layers at each cell's λ. The twin of src/transform/cpu/angle-maker.ts.
// After the windows' own spectra come those of one sample later.

@group(0) @binding(4) var picture: texture_2d<u32>;
// By column and bin: the packed cell, and the bits of its phase or of its frequency's offset in bins.
@group(0) @binding(5) var<storage, read_write> found: array<vec2u>;

const WINDOWS = 2u;
const WANTS_PHASE = ${PHASE};
const BINS_PER_RADIAN = f32(SIZE) / radians(360.0);

var<private> earlier: array<vec2f, WIDTH + 1u>;
var<private> sums: array<vec2f, WIDTH + 1u>;

fn cell(column: u32, bin: u32) -> u32 {
  return textureLoad(picture, vec2u(column, bin / 4u), 0)[bin % 4u];
}

// Leaves in `values` the layer's phasors, or their advance. A layer that smooths power smooths the advance.
fn make_phasors(layer: Layer, column: u32, run: u32) {
  let is_power = layer.smooths == POWER;
  for (var later = 0u; later < select(2u, 1u, WANTS_PHASE); later++) {
    load_run(layer.window + later * WINDOWS, column, run);
    if (is_power && later == 1u) {
      for (var i = 0u; i <= WIDTH; i++) {
        values[i] = times(values[i], conjugate(earlier[i]));
      }
    }
    if (WANTS_PHASE || !is_power || later == 1u) {
      for (var i = 0u; i < PASSES; i++) {
        smooth_run(layer, column, run);
      }
      let gain = layer.gain * select(1.0, layer.gain, is_power);
      for (var i = 0u; i <= WIDTH; i++) {
        values[i] *= gain;
      }
    }
    for (var i = 0u; i <= WIDTH; i++) {
      let advance = times(values[i], conjugate(earlier[i]));
      earlier[i] = values[i];
      values[i] = select(values[i], advance, !is_power && later == 1u);
    }
  }
}

fn share_of(layer: u32, packed: u32) -> f32 {
  let distance = abs(f32(packed & 0xffu) * 10.0 / 255.0 - f32(layer));
  return select(max(0.0, 1.0 - distance), 1.0, plan.layer_count == 1u);
}

fn angle_of(sum: vec2f, bin: u32) -> f32 {
  let turned = select(times(sum, twiddles[bin]), sum, WANTS_PHASE);
  // atan2 is not defined on the imaginary axis.
  return atan2(turned.y, select(turned.x, 1e-37, turned.x == 0.0)) * select(BINS_PER_RADIAN, 1.0, WANTS_PHASE);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) run: u32) {
  let column = group.x;
  let low = run * WIDTH;
  for (var index = 0u; index < plan.layer_count; index++) {
    make_phasors(plan.layers[index], column, run);
    for (var i = 0u; i <= WIDTH; i++) {
      sums[i] += share_of(index, cell(column, low + i)) * values[i];
    }
  }
  for (var i = 0u; i < WIDTH; i++) {
    found[column * BINS + low + i] = vec2u(cell(column, low + i), bitcast<u32>(angle_of(sums[i], low + i)));
  }
  if (run == THREADS - 1u) {
    let top = BINS - 1u;
    found[column * BINS + top] = vec2u(cell(column, top), bitcast<u32>(angle_of(sums[WIDTH], top)));
  }
}
