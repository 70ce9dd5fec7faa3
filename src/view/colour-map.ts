import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';

export const COLOUR_MAPS = ['inferno', 'magma', 'viridis', 'cividis', 'turbo', 'grey'] as const;
export type ColourMap = (typeof COLOUR_MAPS)[number];

const CSS_COLOURS: Record<ColourMap, (level: number) => string> = {
  inferno: interpolateInferno,
  magma: interpolateMagma,
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  grey: (level) =>
    `rgb(${Array(3)
      .fill(Math.round(255 * level))
      .join()})`,
};

/** d3 gives `#rrggbb` for some maps and `rgb(r, g, b)` for others. */
function channelsOf(colour: string): number[] {
  const isHex = colour.startsWith('#');
  const parts = colour.match(isHex ? /\w\w/g : /\d+/g) ?? [];
  return parts.map((part) => parseInt(part, isHex ? 16 : 10));
}

/** 256 opaque RGBA entries, from the quietest level to the loudest. */
export function colourTable(name: ColourMap): Uint8Array<ArrayBuffer> {
  const table = new Uint8Array(4 * 256).fill(255);
  for (let entry = 0; entry < 256; entry++)
    table.set(channelsOf(CSS_COLOURS[name](entry / 255)), 4 * entry);
  return table;
}
