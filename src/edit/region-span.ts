// A region as a stretch of time.
import type { RecordingShape } from '../audio/recording';
import { clamp } from '../core/numbers';
import type { Span } from '../core/span';
import { regionBounds, type Region } from './region';

/** The box, where a region is nothing but one. */
function soleBoxOf({ steps }: Region): (Span & { lowHz: number; highHz: number }) | undefined {
  const [step] = steps;
  const isSole = steps.length === 1 && 'shape' in step && step.mode === 'add';
  return isSole && step.shape.kind === 'box' ? step.shape : undefined;
}

export function isTimeRange(region: Region, { sampleRate }: RecordingShape): boolean {
  const box = soleBoxOf(region);
  return box !== undefined && box.lowHz <= 0 && box.highHz >= sampleRate / 2;
}

/** The whole samples that a region spans. */
export function spanOfRegion(region: Region | undefined, shape: RecordingShape): Span | undefined {
  const bounds = region && (soleBoxOf(region) ?? regionBounds(region, shape));
  if (!bounds) return undefined;
  const startSample = clamp(Math.floor(bounds.startSample), 0, shape.frameCount);
  const endSample = clamp(Math.ceil(bounds.endSample), 0, shape.frameCount);
  return endSample > startSample ? { startSample, endSample } : undefined;
}
