// The depth of each cell of a tile inside a region, one thread a cell. The CPU twin, which
// explains depths, is src/transform/mask/rasterise.ts.

const DEPTH_LIMIT = ${DEPTH_LIMIT};

const ADD = 0u;
const SUBTRACT = 1u;
const INTERSECT = 2u;
const INVERT = 3u;
const PUSH = 4u; // sets the depth aside, and starts a drawing of its own
const MERGE = 5u; // adds that drawing to what was set aside

struct Grid { rowCount: u32, instructionCount: u32 }

struct Instruction {
  mode: u32,
  firstSegment: u32,
  endSegment: u32,
  firstRow: u32,
  filled: u32,
  perSample: f32,
  offset: f32,
  slope: f32,
}

struct Segment { t0: f32, u0: f32, t1: f32, u1: f32 }
struct Row { units: f32, perUnit: f32 }

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<storage> keys: array<f32>;
// Each key has its own instructions, which name only the segments near it.
@group(0) @binding(2) var<storage> instructions: array<Instruction>;
@group(0) @binding(3) var<storage> segments: array<Segment>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> depths: array<f32>;

fn figureDepth(figure: Instruction, t: f32, row: Row) -> f32 {
  let metric = vec2f(figure.perSample, row.perUnit);
  var squaredDistance = 1e30;
  var inside = false;
  for (var index = figure.firstSegment; index < figure.endSegment; index++) {
    let s = segments[index];
    let cell = vec2f(t - s.t0, row.units - s.u0) * metric;
    let along = vec2f(s.t1 - s.t0, s.u1 - s.u0) * metric;
    let away = cell - along * saturate(dot(cell, along) / (dot(along, along) + 1e-20));
    squaredDistance = min(squaredDistance, dot(away, away));
    let passesBelow = s.t0 <= t && t < s.t1 && cell.y * along.x >= along.y * cell.x;
    inside = inside != passesBelow;
  }
  let side = select(-1.0, 1.0, inside && figure.filled == 1u);
  return clamp(figure.offset + figure.slope * side * sqrt(squaredDistance), -DEPTH_LIMIT, DEPTH_LIMIT);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x;
  let key = id.y;
  if (row >= grid.rowCount) { return; }

  // Every level of nesting at least doubles a region's shapes, of which there are at most 2¹⁰.
  var setAside: array<f32, 11>;
  var level = 0u;
  var depth: f32 = -DEPTH_LIMIT;
  for (var index = 0u; index < grid.instructionCount; index++) {
    let instruction = instructions[key * grid.instructionCount + index];
    var figure = 0.0;
    if (instruction.mode < INVERT) {
      figure = figureDepth(instruction, keys[key], rows[instruction.firstRow + row]);
    }
    switch (instruction.mode) {
      case ADD: { depth = max(depth, figure); }
      case SUBTRACT: { depth = min(depth, -figure); }
      case INTERSECT: { depth = min(depth, figure); }
      case INVERT: { depth = -depth; }
      case PUSH: { setAside[level] = depth; level++; depth = -DEPTH_LIMIT; }
      case MERGE, default: { level--; depth = max(depth, setAside[level]); }
    }
  }
  depths[key * grid.rowCount + row] = depth;
}
