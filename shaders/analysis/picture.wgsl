// Makes each layer of a column in turn, and folds it into the picture by the rule. No layer is stored.

// Where the strip's first column is in `spectra`.
@group(0) @binding(4) var<uniform> first_spectrum: u32;
@group(0) @binding(5) var picture: texture_storage_2d<rgba32uint, write>;

const TEXELS = ${TEXELS}u;

// Magnitude and λ.
var<private> cells: array<vec2f, WIDTH + 1u>;

#if ${SINGLE}
fn combine(column: u32, run: u32) {
  make_layer(plan.layers[0], column, run);
  for (var i = 0u; i <= WIDTH; i++) {
    cells[i] = vec2f(magnitudes[i], plan.layers[0].lambda);
  }
}
#elif ${MAX}
fn combine(column: u32, run: u32) {
  for (var index = 0u; index < plan.layer_count; index++) {
    let layer = plan.layers[index];
    make_layer(layer, column, run);
    for (var i = 0u; i <= WIDTH; i++) {
      let tilted = layer.tilt * magnitudes[i];
      cells[i] = select(cells[i], vec2f(tilted, layer.lambda), tilted > cells[i].x);
    }
  }
}
#elif ${SPARSE}
@group(0) @binding(6) var<storage> weights: array<vec2f>;

fn combine(column: u32, run: u32) {
  for (var index = 0u; index < plan.layer_count; index++) {
    let layer = plan.layers[index];
    make_layer(layer, column, run);
    var ends: array<vec2f, BANDS_PER_RUN>;
    for (var i = 0u; i < BANDS_PER_RUN; i++) {
      ends[i] = weights[row_of(column - first_spectrum, index) + run * BANDS_PER_RUN + i];
    }
    for (var i = 0u; i <= WIDTH; i++) {
      let band = min(i / BAND_WIDTH, BANDS_PER_RUN - 1u);
      let weight = mix(ends[band].x, ends[band].y, f32(i) / f32(BAND_WIDTH) - f32(band));
      cells[i] += weight * vec2f(magnitudes[i], layer.lambda);
    }
  }
}
#else
fn choose_lambdas(column: u32, run: u32) {
#if ${PITCH}
  for (var i = 0u; i <= WIDTH; i++) {
    let width = max(1.0, f32(run * WIDTH + i) / plan.threshold);
    cells[i].y = min(0.9, log2(width) / log2(f32(SIZE / 16u)));
  }
#else
  make_layer(plan.layers[plan.layer_count], column, run);
  let average = magnitudes;
  load_run(0u, column, run);
  for (var i = 0u; i <= WIDTH; i++) {
    cells[i].y = clamp(0.8 * (1.0 - length(values[i]) / (plan.threshold * average[i])), 0.0, 0.5);
  }
#endif
}

// Interpolates between the two layers on either side of each cell's λ.
fn combine(column: u32, run: u32) {
  choose_lambdas(column, run);
  for (var index = 0u; index < plan.layer_count; index++) {
    make_layer(plan.layers[index], column, run);
    for (var i = 0u; i <= WIDTH; i++) {
      cells[i].x += max(0.0, 1.0 - abs(10.0 * cells[i].y - f32(index))) * magnitudes[i];
    }
  }
}
#endif

// The layout is that of src/transform/gpu/strip.ts.
fn store(column: u32, row: u32, a: vec2f, b: vec2f, c: vec2f, d: vec2f) {
  let magnitudes = bitcast<vec4u>(vec4f(a.x, b.x, c.x, d.x)) & vec4u(0xffffff00u);
  let lambdas = vec4i(255.0 * vec4f(a.y, b.y, c.y, d.y) + 0.5);
  textureStore(picture, vec2u(column, row), magnitudes | vec4u(lambdas));
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) run: u32) {
  combine(first_spectrum + group.x, run);
  for (var i = 0u; i < TEXELS; i++) {
    let row = run * TEXELS + i;
    store(group.x, row, cells[4u * i], cells[4u * i + 1u], cells[4u * i + 2u], cells[4u * i + 3u]);
  }
  if (run == THREADS - 1u) {
    store(group.x, BINS / 4u, cells[WIDTH], vec2f(), vec2f(), vec2f());
  }
}
