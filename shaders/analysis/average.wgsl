// The second step of `sparse`: the sums of the survey's columns, averaged round each of the strip's.

// See src/transform/strips.ts.
struct Survey {
  radius: f32,
  first: f32,
  step: f32,
  columns: f32,
}

@group(0) @binding(1) var<uniform> survey: Survey;
@group(0) @binding(2) var<storage> sums: array<f32>;
@group(0) @binding(3) var<storage, read_write> averages: array<f32>;

@compute @workgroup_size(BANDS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) band: u32) {
  let column = group.x;
  let layer = group.y;
  let middle = survey.first + f32(column) * survey.step;
  var sum = 0.0;
  let last = u32(min(ceil(middle + survey.radius), survey.columns - 1.0));
  for (var near = u32(max(0.0, middle - survey.radius)); near <= last; near++) {
    sum += (survey.radius + 1.0 - abs(f32(near) - middle)) * sums[row_of(near, layer) + band];
  }
  averages[row_of(column, layer) + band] = plan.layers[layer].tilt * sum;
}
