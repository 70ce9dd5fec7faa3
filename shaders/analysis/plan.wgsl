// The plan of src/transform/plan.ts, for the kernels that are compiled with this file in front.

struct Layer {
  lambda: f32,
  window: u32,
  smooths: u32,
  decay: f32,
  // decay to the power WIDTH, from float64.
  band_decay: f32,
  // At least 2, so that the scan takes a step.
  reach_in_bands: u32,
  gain: f32,
  handicap: f32,
  @size(16) passes: u32,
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
const WIDTH = ${WIDTH}u;
const BINS = SIZE / 2u + 1u;
const BANDS = SIZE / 2u / WIDTH;

// The circle of bins has 2·BANDS bands, of which half are mirror images of the others.
fn mirrored(band: u32) -> u32 {
  let round_circle = band % (2u * BANDS);
  return min(round_circle, 2u * BANDS - 1u - round_circle);
}
