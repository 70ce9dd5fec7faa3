// The first step of `sparse`: the sum of √magnitude over each band of each layer of the survey.

@group(0) @binding(4) var<storage, read_write> sums: array<f32>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) run: u32) {
  let column = group.x;
  for (var index = 0u; index < plan.layer_count; index++) {
    make_layer(plan.layers[index], column, run);
    // SwiftShader does not clear an array on each turn of a loop, so each sum starts itself.
    var own: array<f32, BANDS_PER_RUN>;
    for (var i = 0u; i < WIDTH; i++) {
      own[i / BAND_WIDTH] = select(own[i / BAND_WIDTH], 0.0, i % BAND_WIDTH == 0u) + sqrt(magnitudes[i]);
    }
    for (var i = 0u; i < BANDS_PER_RUN; i++) {
      sums[row_of(column, index) + run * BANDS_PER_RUN + i] = own[i];
    }
  }
}
