// Makes one layer of one column, for measure.wgsl and picture.wgsl. A workgroup has a column, and
// each thread keeps one run of it in registers: WIDTH + 1 bins, sharing both ends with its neighbours.

@group(0) @binding(1) var<storage> spectra: array<vec2f>;
// Where slots share spectra: for each column, its frame times 2·SIZE, plus its slot in that frame.
@group(0) @binding(2) var<storage> places: array<u32>;
@group(0) @binding(3) var<storage> twiddles: array<vec2f>;

const ONLY_PHASORS = ${ONLY_PHASORS};
const PHASOR = 0u;
const POWER = 2u;

var<private> values: array<vec2f, WIDTH + 1u>;
var<private> magnitudes: array<f32, WIDTH + 1u>;

// The sums that the runs pass upward, round the whole circle of bins. What a run passes downward
// is the conjugate of what its mirror image passes upward. There are two sets, used in turn, so
// that one barrier an exchange is enough.
const CIRCLE = 2u * THREADS;
#if ${WORKGROUP_MEMORY}
var<workgroup> flows: array<vec2f, 2u * CIRCLE>;
#else
@group(1) @binding(0) var<storage, read_write> flows: array<vec2f>;
#endif
var<private> flow_set: u32;

// A flow is a run's upward sum (xy) and its downward sum (zw).
fn publish(flow: vec4f, column: u32, run: u32) {
  flow_set = select(2u * CIRCLE * column, 0u, ${WORKGROUP_MEMORY}) + (~flow_set & CIRCLE);
  flows[flow_set + run] = flow.xy;
  flows[flow_set + CIRCLE - 1u - run] = conjugate(flow.zw);
#if ${WORKGROUP_MEMORY}
  workgroupBarrier();
#else
  storageBarrier();
#endif
}

fn load_run(window: u32, column: u32, run: u32) {
  let low = run * WIDTH;
  let own = window * plan.spectra_per_window + column;
#if ${SHARES_SPECTRA}
  // M[t, k] = X[k]·exp(2πi·k·t/SIZE)
  let place = select(own * 2u * SIZE, places[column], window == 0u);
  let start = place / (2u * SIZE) * BINS + low;
  let step = conjugate(twiddles[place % SIZE]);
  var turn = conjugate(twiddles[(place * low) % SIZE]);
  for (var i = 0u; i <= WIDTH; i++) {
    values[i] = times(spectra[start + i], turn);
    turn = times(turn, step);
  }
#else
  // Unused, but part of the layout.
  _ = &places;
  _ = &twiddles;
  for (var i = 0u; i <= WIDTH; i++) {
    values[i] = spectra[own * BINS + low + i];
  }
#endif
}

// The upward flow of the run `distance` below, and the downward flow of the one as far above.
fn flows_at(run: u32, distance: u32) -> vec4f {
  let below = flows[flow_set + (run - distance) % CIRCLE];
  let above = flows[flow_set + (CIRCLE - 1u - run - distance) % CIRCLE];
  return vec4f(below, conjugate(above));
}

// The scan, from what each run sends out to all that reaches it. Each step sees four times as far.
fn inflow_from(outflow: vec4f, layer: Layer, column: u32, run: u32) -> vec4f {
  var flow = outflow;
  var decay = layer.run_decay;
  var stride = 1u;
  loop {
    publish(flow, column, run);
    // The first step also moves every flow on by one run, which makes it an inflow.
    let shift = u32(stride == 1u);
    flow = flows_at(run, shift);
    let far = flows_at(run, 2u * stride + shift) + decay * flows_at(run, 3u * stride + shift);
    flow += decay * (flows_at(run, stride + shift) + decay * far);
    continuing {
      decay *= decay;
      decay *= decay;
      stride *= 4u;
      break if stride >= layer.reach_in_runs;
    }
  }
  return flow;
}

// y[k] = x[k] + decay·y[k − 1], up and then down. The recurrence is linear, so a run needs only
// its own bins and the decayed sums that flow in from below and above. A shared bin counts half.
fn smooth_run(layer: Layer, column: u32, run: u32) {
  let decay = layer.decay;
  let bottom = 0.5 * values[0];
  let top = 0.5 * values[WIDTH];
  var up = bottom;
  var down = top;
  for (var i = 1u; i < WIDTH; i++) {
    up = values[i] + decay * up;
    down = values[WIDTH - i] + decay * down;
  }
  let inflow = inflow_from(vec4f(top + decay * up, bottom + decay * down), layer, column, run);
  values[0] = bottom + inflow.xy;
  for (var i = 1u; i <= WIDTH; i++) {
    values[i] += decay * values[i - 1u];
  }
  values[WIDTH] = (values[WIDTH] - top + inflow.zw) / ((1.0 - decay) * (1.0 + decay));
  for (var i = 1u; i <= WIDTH; i++) {
    values[WIDTH - i] += decay * values[WIDTH - i + 1u];
  }
}

// Leaves the layer in `magnitudes`.
fn make_layer(layer: Layer, column: u32, run: u32) {
  load_run(layer.window, column, run);
  if (!ONLY_PHASORS && layer.smooths != PHASOR) {
    for (var i = 0u; i <= WIDTH; i++) {
      let power = dot(values[i], values[i]);
      values[i] = vec2f(select(sqrt(power), power, layer.smooths == POWER), 0.0);
    }
  }
  // Written out, because a loop would carry the whole run from turn to turn.
  for (var i = 0u; i < PASSES; i++) {
    smooth_run(layer, column, run);
  }
  let is_power = !ONLY_PHASORS && layer.smooths == POWER;
  for (var i = 0u; i <= WIDTH; i++) {
    // The gain comes first, because the square of an unscaled bin can overflow.
    let scaled = layer.gain * values[i];
    magnitudes[i] = sqrt(select(dot(scaled, scaled), layer.gain * scaled.x, is_power));
  }
}
