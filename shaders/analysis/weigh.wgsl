// The second step of `sparse`: each layer's weight at the bottom and the top of each band of a column.
// The twin of kernels/analysis/sparse.ts.

// See src/transform/strips.ts.
struct Survey {
  radius: u32,
  first: f32,
  step: f32,
}

@group(0) @binding(1) var<uniform> survey: Survey;
@group(0) @binding(2) var<storage> sums: array<f32>;
@group(0) @binding(3) var<storage, read_write> weights: array<vec2f>;

const FIRST_CLICK_LAYER = 6u;

var<workgroup> averages: array<f32, BANDS>;

fn average_over_time(column: u32, index: u32, band: u32) -> f32 {
  let middle = survey.first + f32(column) * survey.step;
  var sum = 0.0;
  for (var near = u32(middle) - survey.radius; near <= u32(ceil(middle)) + survey.radius; near++) {
    let tap = f32(survey.radius + 1u) - abs(f32(near) - middle);
    sum += tap * sums[(near * plan.layer_count + index) * BANDS + band];
  }
  return sum;
}

// The averages of a band and of the one above it.
fn pair_from(band: u32) -> vec2f {
  return vec2f(averages[mirrored(band)], averages[mirrored(band + 1u)]);
}

@compute @workgroup_size(BANDS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) band: u32) {
  let column = group.x;
  var ends: array<vec2f, 10>;
  var least = vec2f(3e38);
  for (var index = 0u; index < plan.layer_count; index++) {
    averages[band] = plan.layers[index].handicap * average_over_time(column, index, band);
    workgroupBarrier();
    let inner = pair_from(band - 1u) + pair_from(band);
    ends[index] = pair_from(band - 2u) + 3.0 * inner + pair_from(band + 1u);
    least = min(least, ends[index]);
    workgroupBarrier();
  }
  var total = vec2f();
  for (var index = 0u; index < plan.layer_count; index++) {
    ends[index] = pow(max(vec2f(0.5), least / ends[index]), vec2f(32.0));
    total += ends[index];
  }
  var passed_on = vec2f();
  for (var index = 0u; index < plan.layer_count; index++) {
    let own = ends[index] / total;
    let given = own * select(0.0, 0.5, index >= FIRST_CLICK_LAYER && index + 1u < plan.layer_count);
    weights[(column * plan.layer_count + index) * BANDS + band] = own - given + passed_on;
    passed_on = given;
  }
}
