// The plan of src/transform/plan.ts, for the kernels that are compiled with this file in front.

struct Layer {
  lambda: f32,
  decay: f32,
  // decay to the power WIDTH, from float64.
  run_decay: f32,
  gain: f32,
  tilt: f32,
  window: u32,
  smooths: u32,
  reach_in_runs: u32,
}

struct Plan {
  layer_count: u32,
  spectra_per_window: u32,
  threshold: f32,
  // After the layers proper comes the local average, if the rule has one.
  @align(16) layers: array<Layer, 11>,
}

@group(0) @binding(0) var<uniform> plan: Plan;

const SIZE = ${SIZE}u;
const BINS = SIZE / 2u + 1u;
// A thread smooths a run of this many bins.
const WIDTH = ${WIDTH}u;
const THREADS = SIZE / 2u / WIDTH;
// `sparse` measures bands of this many bins, of which a run holds one or more.
const BAND_WIDTH = ${BAND_WIDTH}u;
const BANDS = SIZE / 2u / BAND_WIDTH;
const BANDS_PER_RUN = ${BANDS_PER_RUN}u;

// Where a layer of a column starts, in an array with one value a band.
fn row_of(column: u32, layer: u32) -> u32 {
  return (column * plan.layer_count + layer) * BANDS;
}
