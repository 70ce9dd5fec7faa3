// Colours one piece of one strip. The twin of src/view/canvas-painter.ts and of `toRows` in
// kernels/analysis/layout.ts.

struct Piece {
  // Columns count from the strip's start, so that no absolute position passes through an f32.
  column_at_left: f32,
  columns_per_pixel: f32,
  left: f32,
  top: f32,
  columns: f32,
  last_bin: f32,
  floor_db: f32,
  levels_per_db: f32,
  // In bins. It is 0 unless the cells are sharpened.
  line_thickness: f32,
}

@group(0) @binding(0) var<uniform> piece: Piece;
@group(0) @binding(1) var cells: texture_2d<u32>;
// From the top down, as shares of the Nyquist frequency.
@group(0) @binding(2) var<storage> row_edges: array<f32>;
@group(0) @binding(3) var<storage> palette: array<u32>;

const PALETTE_ROWS = ${PALETTE_ROWS};
const DB_PER_DOUBLING = 6.0205999;

// One triangle over the whole canvas. The scissor rectangle cuts the piece out of it.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// A magnitude's bits, with λ in the lowest byte. They grow as its logarithm does.
fn cell(column: i32, bin: u32) -> u32 {
  return textureLoad(cells, vec2i(column, i32(bin / 4u)), 0)[bin % 4u];
}

fn line_in_row(column: i32, row_low: f32, row_high: f32) -> u32 {
  let margin = max(0.0, piece.line_thickness - (row_high - row_low)) / 2.0;
  let low = max(0.0, row_low - margin);
  let high = min(piece.last_bin, row_high + margin);
  var loudest = 0u;
  for (var bin = u32(low + 0.5); bin <= u32(high + 0.5); bin++) {
    let line = cell(column, bin);
    let place = f32(bin) + (f32((line >> 8u) & 0xffu) - 128.0) / 256.0;
    loudest = max(loudest, select(0u, line, place >= low && place <= high));
  }
  return loudest;
}

fn in_row(column: i32, low: f32, high: f32) -> u32 {
  if (piece.line_thickness > 0.0) {
    return line_in_row(column, low, high);
  }
  if (high - low >= 1.0) {
    var loudest = 0u;
    for (var bin = u32(ceil(low)); bin <= u32(high); bin++) {
      loudest = max(loudest, cell(column, bin));
    }
    return loudest;
  }
  let bin = (low + high) / 2.0;
  let below = cell(column, u32(bin));
  let above = cell(column, u32(ceil(bin)));
  let between = u32(mix(f32(below >> 8u), f32(above >> 8u), fract(bin)));
  return (between << 8u) | (select(above, below, fract(bin) < 0.5) & 0xffu);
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

  var loudest = 0u;
  for (var column = i32(first); column <= i32(last); column++) {
    loudest = max(loudest, in_row(column, low, high));
  }
  let db = DB_PER_DOUBLING * log2(max(bitcast<f32>(loudest), 1e-30));
  let level = u32(clamp(round((db - piece.floor_db) * piece.levels_per_db), 0.0, 255.0));
  let lambda_row = (loudest & 0xffu) * PALETTE_ROWS / 256u;
  return unpack4x8unorm(palette[lambda_row * 256u + level]);
}
