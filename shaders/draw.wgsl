// Colours one piece of one tile. The twin of src/view/canvas-painter.ts.

struct Piece {
  // Columns count from the tile's start, so that no absolute position passes through an f32.
  column_at_left: f32,
  columns_per_pixel: f32,
  left: f32,
  top: f32,
  columns: f32,
  last_bin: f32,
  floor_db: f32,
  levels_per_db: f32,
}

@group(0) @binding(0) var<uniform> piece: Piece;
@group(0) @binding(1) var cells: texture_2d<f32>;
// From the top down, as shares of the Nyquist frequency.
@group(0) @binding(2) var<storage> row_edges: array<f32>;
@group(0) @binding(3) var<storage> palette: array<u32>;

const TEXTURE_ROWS = ${TEXTURE_ROWS};
const PALETTE_ROWS = ${PALETTE_ROWS};
const DB_PER_DOUBLING = 6.0205999;

// One triangle over the whole canvas. The scissor rectangle cuts the piece out of it.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// Magnitude and λ.
fn cell(column: i32, bin: i32) -> vec2f {
  let x = column + i32(piece.columns) * (bin / TEXTURE_ROWS);
  return textureLoad(cells, vec2i(x, bin % TEXTURE_ROWS), 0).xy;
}

fn louder(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, b.x > a.x);
}

fn in_row(column: i32, low: f32, high: f32) -> vec2f {
  if (high - low >= 1.0) {
    var loudest = vec2f();
    for (var bin = i32(ceil(low)); bin <= i32(high); bin++) {
      loudest = louder(loudest, cell(column, bin));
    }
    return loudest;
  }
  let bin = (low + high) / 2.0;
  let below = cell(column, i32(bin));
  let above = cell(column, i32(ceil(bin)));
  let octaves = mix(log2(max(below.x, 1e-30)), log2(max(above.x, 1e-30)), fract(bin));
  return vec2f(exp2(octaves), select(above.y, below.y, fract(bin) < 0.5));
}

@fragment
fn colour(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let row = u32(pixel.y - piece.top);
  let high = row_edges[row] * piece.last_bin;
  let low = row_edges[row + 1u] * piece.last_bin;
  let middle = piece.column_at_left + (pixel.x - piece.left) * piece.columns_per_pixel;
  let half = piece.columns_per_pixel / 2.0;
  let first = clamp(min(floor(middle), ceil(middle - half - 0.5)), 0.0, piece.columns - 1.0);
  let last = clamp(max(floor(middle), ceil(middle + half - 1.5)), 0.0, piece.columns - 1.0);

  var loudest = vec2f();
  for (var column = i32(first); column <= i32(last); column++) {
    loudest = louder(loudest, in_row(column, low, high));
  }
  let db = DB_PER_DOUBLING * log2(max(loudest.x, 1e-30));
  let level = u32(clamp(round((db - piece.floor_db) * piece.levels_per_db), 0.0, 255.0));
  let lambda_row = min(u32(loudest.y * PALETTE_ROWS), PALETTE_ROWS - 1u);
  return unpack4x8unorm(palette[lambda_row * 256u + level]);
}
