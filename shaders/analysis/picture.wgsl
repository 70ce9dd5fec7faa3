// Makes each layer of a column in turn, and folds it into the picture by the rule. No layer is stored.

struct Strip {
  // Where the strip's first column is in the texture, and in `spectra`.
  first_column: u32,
  first_spectrum: u32,
  texture_columns: u32,
}

@group(0) @binding(4) var<uniform> strip: Strip;
@group(0) @binding(5) var picture: texture_storage_2d<rg32float, write>;

const TEXTURE_ROWS = ${TEXTURE_ROWS}u;

// Magnitude and λ.
var<private> cells: array<vec2f, WIDTH + 1u>;

#if ${SINGLE}
fn combine(column: u32, band: u32) {
  make_layer(plan.layers[0], column, band);
  for (var i = 0u; i <= WIDTH; i++) {
    cells[i] = vec2f(magnitudes[i], plan.layers[0].lambda);
  }
}
#elif ${MAX}
fn combine(column: u32, band: u32) {
  for (var index = 0u; index < plan.layer_count; index++) {
    let layer = plan.layers[index];
    make_layer(layer, column, band);
    for (var i = 0u; i <= WIDTH; i++) {
      cells[i] = select(cells[i], vec2f(magnitudes[i], layer.lambda), magnitudes[i] > cells[i].x);
    }
  }
}
#elif ${SPARSE}
@group(0) @binding(6) var<storage> weights: array<vec2f>;

fn combine(column: u32, band: u32) {
  for (var index = 0u; index < plan.layer_count; index++) {
    let layer = plan.layers[index];
    let ends = weights[((column - strip.first_spectrum) * plan.layer_count + index) * BANDS + band];
    make_layer(layer, column, band);
    for (var i = 0u; i <= WIDTH; i++) {
      cells[i] += mix(ends.x, ends.y, f32(i) / f32(WIDTH)) * vec2f(magnitudes[i], layer.lambda);
    }
  }
}
#else
fn choose_lambdas(column: u32, band: u32) {
#if ${PITCH}
  for (var i = 0u; i <= WIDTH; i++) {
    let width = max(1.0, f32(band * WIDTH + i) / plan.threshold);
    cells[i].y = min(0.9, log2(width) / log2(f32(SIZE / 16u)));
  }
#else
  make_layer(plan.layers[plan.layer_count], column, band);
  let average = magnitudes;
  load_band(0u, column, band);
  for (var i = 0u; i <= WIDTH; i++) {
    cells[i].y = clamp(1.2 * (1.0 - length(values[i]) / (plan.threshold * average[i])), 0.0, 0.9);
  }
#endif
}

// Interpolates between the two layers on either side of each cell's λ.
fn combine(column: u32, band: u32) {
  choose_lambdas(column, band);
  for (var index = 0u; index < plan.layer_count; index++) {
    make_layer(plan.layers[index], column, band);
    for (var i = 0u; i <= WIDTH; i++) {
      cells[i].x += max(0.0, 1.0 - abs(10.0 * cells[i].y - f32(index))) * magnitudes[i];
    }
  }
}
#endif

fn store(column: u32, bin: u32, cell: vec2f) {
  let x = strip.first_column + column + strip.texture_columns * (bin / TEXTURE_ROWS);
  textureStore(picture, vec2u(x, bin % TEXTURE_ROWS), vec4f(cell, 0.0, 0.0));
}

@compute @workgroup_size(BANDS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) band: u32) {
  combine(strip.first_spectrum + group.x, band);
  for (var i = 0u; i < WIDTH; i++) {
    store(group.x, band * WIDTH + i, cells[i]);
  }
  if (band == BANDS - 1u) {
    store(group.x, BINS - 1u, cells[WIDTH]);
  }
}
