// Moving and stretching a selection.
import type { RecordingShape } from '../audio/recording';
import { hzToUnits, unitsToHz, type FrequencyScale } from '../core/frequency-scale';
import { clamp } from '../core/numbers';
import { hullOf, lengthOf } from '../core/span';
import { geometryOf } from '../transform/mask/geometry';
import type { Bounds, Point, Region, Shape } from './region';

const LEAST_HEIGHT_SHARE = 1e-4;

/** The box round what was drawn, without its harmonics. An inverted region has none. */
export function frameOf({ steps }: Region): Bounds | undefined {
  const all = steps.flatMap((step) => (step.mode === 'add' ? [geometryOf(step.shape).bounds] : []));
  if (all.length === 0 || steps.some(({ mode }) => mode === 'invert')) return undefined;
  return {
    ...hullOf(all),
    lowHz: Math.min(...all.map(({ lowHz }) => lowHz)),
    highHz: Math.max(...all.map(({ highHz }) => highHz)),
  };
}

/** Whether it can be moved in frequency. A wand's cells lie on the rows that they were found on. */
export function movesInFrequency({ steps }: Region): boolean {
  return steps.every((step) => !('shape' in step) || step.shape.kind !== 'cells');
}

/** A pair of edges after those that are held have moved. They stay in order, and within 0 and `most`. */
function shiftedEdges(
  [low, high]: number[],
  [holdsLow, holdsHigh]: boolean[],
  by: number,
  most: number,
  leastGap: number,
): number[] {
  if (holdsLow && holdsHigh) {
    const allowed = clamp(by, Math.min(0, -low), Math.max(0, most - high));
    return [low + allowed, high + allowed];
  }
  return [
    holdsLow ? clamp(low + by, 0, high - leastGap) : low,
    holdsHigh ? clamp(high + by, low + leastGap, most) : high,
  ];
}

/** A frame with some of its sides moved, by samples and by units of `scale`. */
export function shiftedFrame(
  frame: Bounds,
  sides: readonly (keyof Bounds)[],
  by: { samples: number; units: number },
  scale: FrequencyScale,
  { frameCount, sampleRate }: RecordingShape,
): Bounds {
  const held = (...names: (keyof Bounds)[]): boolean[] => names.map((name) => sides.includes(name));
  const [startSample, endSample] = shiftedEdges(
    [frame.startSample, frame.endSample],
    held('startSample', 'endSample'),
    by.samples,
    frameCount,
    1,
  );
  const [low, high, top] = [frame.lowHz, frame.highHz, sampleRate / 2].map((hz) =>
    hzToUnits(scale, hz),
  );
  const edges = shiftedEdges(
    [low, high],
    held('lowHz', 'highHz'),
    by.units,
    top,
    LEAST_HEIGHT_SHARE * top,
  );
  // An edge that stays, or reaches the top, must be exact.
  const exact = new Map([
    [top, sampleRate / 2],
    [low, frame.lowHz],
    [high, frame.highHz],
  ]);
  const [lowHz, highHz] = edges.map((units) => exact.get(units) ?? unitsToHz(scale, units));
  return { startSample, endSample, lowHz, highHz };
}

/** The region as it looks on `scale` when the box `from` is stretched to `to`. */
export function reshaped(region: Region, from: Bounds, to: Bounds, scale: FrequencyScale): Region {
  const wider = lengthOf(to) / lengthOf(from);
  const [low, high, newLow, newHigh] = [from.lowHz, from.highHz, to.lowHz, to.highHz].map((hz) =>
    hzToUnits(scale, hz),
  );
  const taller = high > low ? (newHigh - newLow) / (high - low) : 1;
  const sampleOf = (sample: number): number => to.startSample + (sample - from.startSample) * wider;
  function hzOf(hz: number): number {
    if (hz === from.lowHz || hz === from.highHz) return hz === from.lowHz ? to.lowHz : to.highHz;
    const isStill = low === newLow && high === newHigh;
    return isStill
      ? hz
      : Math.max(0, unitsToHz(scale, newLow + (hzToUnits(scale, hz) - low) * taller));
  }
  const pointOf = ([sample, hz]: Point): Point => [sampleOf(sample), hzOf(hz)];

  function stretched(shape: Shape): Shape {
    switch (shape.kind) {
      case 'box': {
        const [startSample, endSample] = [shape.startSample, shape.endSample].map((edge) =>
          Math.round(sampleOf(edge)),
        );
        return {
          kind: 'box',
          startSample,
          endSample,
          lowHz: hzOf(shape.lowHz),
          highHz: hzOf(shape.highHz),
        };
      }
      case 'cells':
        return {
          ...shape,
          startSample: sampleOf(shape.startSample),
          samplesPerColumn: Math.max(1, shape.samplesPerColumn * wider),
        };
      case 'lasso':
        return { ...shape, points: shape.points.map(pointOf) };
      case 'stroke':
        return {
          ...shape,
          points: shape.points.map(pointOf),
          radiusSamples: Math.max(0.5, shape.radiusSamples * wider),
          radiusUnits: shape.radiusUnits * taller,
        };
    }
  }
  return {
    ...region,
    steps: region.steps.map((step) =>
      'shape' in step ? { ...step, shape: stretched(step.shape) } : step,
    ),
  };
}
