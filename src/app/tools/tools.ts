import { signal } from '@preact/signals-core';
import type { Shape, Stroke } from '../../edit/region';

export const TOOLS = {
  marquee: { label: 'Marquee', key: 'M' },
  lasso: { label: 'Lasso', key: 'L' },
  wand: { label: 'Magic wand', key: 'W' },
  time: { label: 'Time range', key: 'T' },
  band: { label: 'Frequency band', key: 'F' },
  brush: { label: 'Brush', key: 'B' },
  hand: { label: 'Hand', key: 'H' },
} as const;
export type Tool = keyof typeof TOOLS;

/** Whether a drag on the selection moves or resizes it. */
export function adjustsSelection(tool: Tool): boolean {
  return !['brush', 'wand', 'hand'].includes(tool);
}

export const BRUSH_ACTIONS = {
  attenuate: 'Attenuate',
  erase: 'Erase',
  boost: 'Boost',
  heal: 'Heal',
  invert: 'Invert phase',
  select: 'Select',
} as const;
export type BrushAction = keyof typeof BRUSH_ACTIONS;

export const BRUSH_SIZES = { least: 2, most: 200 };

/** The tool in hand, its options, and what it is drawing. */
export class Tools {
  readonly tool = signal<Tool>('marquee');
  readonly brushAction = signal<BrushAction>('attenuate');
  /** Its diameter in CSS pixels. */
  readonly brushSize = signal(32);
  readonly softness = signal(0.3);
  readonly attenuateDb = signal(30);
  readonly boostDb = signal(6);
  readonly eraseStrength = signal(1);
  readonly wandToleranceDb = signal(12);
  readonly snapsToMarkers = signal(true);
  readonly snapsToZero = signal(false);
  /** The λ that edits go through, or undefined to choose it from each region's shape. */
  readonly editLambda = signal<number | undefined>(undefined);

  /** The shape under the pointer while a button is down. */
  readonly sketch = signal<Shape | undefined>(undefined);
  /** Strokes that were released and are still being applied. */
  readonly pendingStrokes = signal<readonly Stroke[]>([]);
}
