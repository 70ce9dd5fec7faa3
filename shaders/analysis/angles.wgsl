// Phase or frequency, from the layers at each cell's λ. The twin of src/transform/cpu/angle-maker.ts.
// After the windows' own spectra come those of one sample later.

@group(0) @binding(4) var picture: texture_2d<u32>;
// By column and bin: the packed cell, and the bits of its phase or of its frequency's offset in bins.
@group(0) @binding(5) var<storage, read_write> found: array<vec2u>;
// What a bin keeps from one smoothing to the next. Held in registers, these would triple a run,
// and a software adapter would take minutes to compile the largest frame.
struct Kept {
  earlier: vec2f,
  sum: vec2f,
}

@group(0) @binding(6) var<storage, read_write> kept: array<Kept>;

const WINDOWS = 2u;
const WANTS_PHASE = ${PHASE};
const BINS_PER_RADIAN = f32(SIZE) / radians(360.0);

fn cell(column: u32, bin: u32) -> u32 {
  return textureLoad(picture, vec2u(column, bin / 4u), 0)[bin % 4u];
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

// Adds a layer's phasors, or their advance, to the sums. A layer that smooths power smooths the advance.
fn add_layer(index: u32, later: u32, column: u32, run: u32, count: u32) {
  let layer = plan.layers[index];
  let is_power = layer.smooths == POWER;
  let is_last = WANTS_PHASE || later == 1u;
  let low = run * WIDTH;
  load_run(layer.window + later * WINDOWS, column, run);
  if (is_power && later == 1u) {
    let start = (layer.window * plan.spectra_per_window + column) * BINS + low;
    for (var i = 0u; i <= WIDTH; i++) {
      values[i] = times(values[i], conjugate(spectra[start + i]));
    }
  }
  for (var i = 0u; i < PASSES; i++) {
    smooth_run(layer, column, run);
  }
  // A copy, because an index that varies would take `values` out of the registers.
  var smoothed = values;
  let gain = layer.gain * select(1.0, layer.gain, is_power);
  for (var bin = low; bin < low + count; bin++) {
    let at = column * BINS + bin;
    let value = gain * smoothed[bin - low];
    if (is_last) {
      let term = select(times(value, conjugate(kept[at].earlier)), value, WANTS_PHASE || is_power);
      kept[at].sum = select(kept[at].sum, vec2f(), index == 0u) + share_of(index, cell(column, bin)) * term;
    } else {
      kept[at].earlier = value;
    }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) run: u32) {
  let column = group.x;
  // The last run has Nyquist's bin too.
  let count = WIDTH + u32(run == THREADS - 1u);
  for (var index = 0u; index < plan.layer_count; index++) {
    let first = u32(!WANTS_PHASE && plan.layers[index].smooths == POWER);
    for (var later = first; later < select(2u, 1u, WANTS_PHASE); later++) {
      add_layer(index, later, column, run, count);
    }
  }
  for (var bin = run * WIDTH; bin < run * WIDTH + count; bin++) {
    let at = column * BINS + bin;
    found[at] = vec2u(cell(column, bin), bitcast<u32>(angle_of(kept[at].sum, bin)));
  }
}
