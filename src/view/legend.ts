import { OFFSET_REACH_BINS } from '../transform/plan';
import { colourTable, type ColourMap } from './colour-map';
import type { LevelRange } from './painter';
import { HUE_COLOURS, type Hue } from './palette';

/** What a legend explains: its unit, the values at its ends, and the colour of each share between. */
export interface Legend {
  readonly unit: string;
  readonly bottom: number;
  readonly top: number;
  /** What the ends mean, where numbers do not say. */
  readonly words?: { readonly bottom: string; readonly top: string };
  colourAt(share: number): string;
}

const TOP_LAMBDA = 0.9;

export function levelLegend({ floorDb, ceilingDb }: LevelRange, colourMap: ColourMap): Legend {
  const colours = colourTable(colourMap);
  const colourAt = (share: number): string => {
    const at = 4 * Math.round(255 * share);
    return `rgb(${colours.subarray(at, at + 3).join()})`;
  };
  return { unit: 'dB', bottom: floorDb, top: ceilingDb, colourAt };
}

export function hueLegend(hue: Hue, binHz: number): Legend {
  const colourAt = HUE_COLOURS[hue];
  if (hue === 'phase') return { unit: 'rad', bottom: -Math.PI, top: Math.PI, colourAt };
  if (hue === 'frequency') {
    const top = OFFSET_REACH_BINS * binHz;
    return { unit: 'Hz', bottom: -top, top, words: { bottom: 'below', top: 'above' }, colourAt };
  }
  const words = { bottom: 'tones', top: 'attacks' };
  return {
    unit: 'λ',
    bottom: 0,
    top: TOP_LAMBDA,
    words,
    colourAt: (share) => colourAt(TOP_LAMBDA * share),
  };
}
