// The third step of `sparse`: each layer's weight at the bottom and the top of each band of a column.
// The twin of kernels/analysis/sparse.ts, which explains it.

@group(0) @binding(1) var<storage> averages: array<f32>;
@group(0) @binding(2) var<storage, read_write> weights: array<vec2f>;

const FIRST_CLICK_LAYER = 6u;

// The circle of bins has 2·BANDS bands, of which half are mirror images of the others.
fn mirrored(band: u32) -> u32 {
  let round_circle = band % (2u * BANDS);
  return min(round_circle, 2u * BANDS - 1u - round_circle);
}

// The averages of a band and of the one above it.
fn pair(row: u32, band: u32) -> vec2f {
  return vec2f(averages[row + mirrored(band)], averages[row + mirrored(band + 1u)]);
}

@compute @workgroup_size(BANDS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) band: u32) {
  let column = group.x;
  var ends: array<vec2f, 10>;
  var least = vec2f(3e38);
  for (var layer = 0u; layer < plan.layer_count; layer++) {
    let row = row_of(column, layer);
    let inner = pair(row, band - 1u) + pair(row, band);
    ends[layer] = pair(row, band - 2u) + 3.0 * inner + pair(row, band + 1u);
    least = min(least, ends[layer]);
  }
  var total = vec2f();
  for (var layer = 0u; layer < plan.layer_count; layer++) {
    ends[layer] = pow(max(vec2f(0.5), least / ends[layer]), vec2f(32.0));
    total += ends[layer];
  }
  var passed_on = vec2f();
  for (var layer = 0u; layer < plan.layer_count; layer++) {
    let own = ends[layer] / total;
    let given = own * select(0.0, 0.5, layer >= FIRST_CLICK_LAYER && layer + 1u < plan.layer_count);
    weights[row_of(column, layer) + band] = own - given + passed_on;
    passed_on = given;
  }
}
