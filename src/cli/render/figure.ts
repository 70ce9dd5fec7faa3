import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { encode } from 'fast-png';
import type { RowCells } from '../../transform/cpu/strip-rows';
import { levelTable, paletteIndex } from '../../view/packed-cells';
import { axesSvg, laneTop, LEFT, type Layout } from './axes';

/** The fonts come with the package, so that a picture is the same on every machine. */
const FONTS = ['latin', 'latin-ext', 'greek', 'cyrillic'].map(
  (script) => `@fontsource/inter/files/inter-${script}-400-normal.woff2`,
);

function packageFile(name: string): Promise<Uint8Array<ArrayBuffer>> {
  return readFile(createRequire(import.meta.url).resolve(name));
}

/** A picture with axes, whose lanes are painted as the page paints them. */
export class Figure {
  private readonly levels: Uint8ClampedArray;

  private constructor(
    private readonly layout: Layout,
    private readonly palette: Uint32Array,
    private readonly pixels: Uint32Array,
    private readonly fullWidth: number,
  ) {
    this.levels = levelTable(layout.floorDb, layout.ceilingDb);
  }

  static async blank(layout: Layout, palette: Uint32Array): Promise<Figure> {
    await initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm'));
    const fontBuffers = await Promise.all(FONTS.map(packageFile));
    const { pixels, width } = new Resvg(axesSvg(layout), { font: { fontBuffers } }).render();
    return new Figure(layout, palette, new Uint32Array(pixels.buffer), width);
  }

  /** Cells beyond the picture's `width` columns are left out. */
  paint(lane: number, { firstColumn, columns, cells }: RowCells, width: number): void {
    const { height } = this.layout;
    const pixelsPerColumn = this.layout.width / width;
    const edgeOf = (column: number): number => Math.round((firstColumn + column) * pixelsPerColumn);
    for (let row = 0; row < height; row++) {
      const start = (laneTop(this.layout, lane) + row) * this.fullWidth + LEFT;
      for (let column = 0; column < Math.min(columns, width - firstColumn); column++) {
        const colour = this.palette[paletteIndex(cells[row * columns + column], this.levels)];
        this.pixels.fill(colour, start + edgeOf(column), start + edgeOf(column + 1));
      }
    }
  }

  png(): Uint8Array {
    const { pixels, fullWidth: width } = this;
    return encode({ width, height: pixels.length / width, data: new Uint8Array(pixels.buffer) });
  }
}
