// Packed cells to pixels. src/view/packed-cells.ts describes the cells and the two tables.

function word(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

/**
 * `cells` has `rows` rows of `columns`, and `pixels` as many of `width`. `reaches` has the first
 * and the last column of each pixel in turn, and the pixel takes the loudest of those.
 */
export function colourRows(
  cells: usize,
  columns: i32,
  rows: i32,
  reaches: usize,
  width: i32,
  levels: usize,
  palette: usize,
  pixels: usize,
): void {
  for (let row = 0; row < rows; row++, cells += (<usize>columns) << 2) {
    for (let x = 0; x < width; x++, pixels += 4) {
      const last = word(reaches, 2 * x + 1);
      let cell = word(cells, last);
      for (let at = word(reaches, 2 * x); at < last; at++) cell = max(cell, word(cells, at));
      const level = <i32>load<u8>(levels + <usize>((cell >> 16) & 0x7fff));
      store<i32>(pixels, word(palette, ((cell & 0xf8) << 5) | level));
    }
  }
}
