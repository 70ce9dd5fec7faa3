// How an edit fades in from a region's outline. These rules are part of the project format.
import type { Pen } from './drawing';
import { geometryOf } from './geometry';
import type { Region, Shape } from './region';

const DEFAULT_FEATHER_SECONDS = 0.005;

/** From the edge of a sample to its centre, so that an unfeathered edit takes whole samples. */
const NO_FEATHER = 0.5;

/**
 * Depths are computed at least this many times a feather, and interpolated between. That errs by
 * at most half a step, so a mask that starts half a step deep never reaches outside the region.
 */
export const KEYS_PER_FEATHER = 3;
export const LEAST_DEPTH = 0.5 / KEYS_PER_FEATHER;

/** The mask, from 0 to 1. Two of its derivatives are continuous, so that its ends do not click. */
export function maskAt(depth: number): number {
  if (depth <= LEAST_DEPTH) return 0;
  if (depth >= 1) return 1;
  const x = (depth - LEAST_DEPTH) * (1 / (1 - LEAST_DEPTH));
  return x * x * x * (10 + x * (6 * x - 15));
}

function featherSamplesOf(shape: Shape, region: Region, sampleRate: number): number {
  const { grainSamples } = geometryOf(shape);
  const usual = Math.min(DEFAULT_FEATHER_SECONDS * sampleRate, grainSamples / 4);
  // A drawn outline is not exact to the sample, and a sharper edge would only cost time.
  const least = shape.kind === 'box' ? 0 : Math.min(usual, grainSamples / 500);
  const asked = Math.min(region.featherSamples ?? usual, grainSamples / 2);
  return Math.max(asked, least, NO_FEATHER);
}

/** Measures a shape's depth in feathers, for an edit with frames of `size` samples. */
export function featherPen(shape: Shape, region: Region, sampleRate: number, size: number): Pen {
  const { grainHz } = geometryOf(shape);
  const samples = featherSamplesOf(shape, region, sampleRate);
  const hz = Math.max(sampleRate / size / 2, Math.min(region.featherHz ?? 0, grainHz / 2));
  if (shape.kind !== 'stroke') {
    return { samples, heightHz: () => hz, leastUnits: 0, offset: 0, slope: 1 };
  }
  const { softness, radiusSamples, radiusUnits } = shape;
  const slope = 1 / Math.min(1, Math.max(softness, samples / radiusSamples, (2 * hz) / grainHz));
  return {
    samples: radiusSamples,
    heightHz: () => 0,
    leastUnits: radiusUnits,
    offset: slope,
    slope,
  };
}
