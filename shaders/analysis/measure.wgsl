// The first step of `sparse`: the sum of √magnitude over each band of each layer of the survey.

@group(0) @binding(4) var<storage, read_write> sums: array<f32>;

@compute @workgroup_size(BANDS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) band: u32) {
  let column = group.x;
  for (var index = 0u; index < plan.layer_count; index++) {
    make_layer(plan.layers[index], column, band);
    var sum = 0.0;
    for (var i = 0u; i < WIDTH; i++) {
      sum += sqrt(magnitudes[i]);
    }
    sums[(column * plan.layer_count + index) * BANDS + band] = sum;
  }
}
