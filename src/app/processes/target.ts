// What of the selection a process acts on.
import type { RecordingShape } from '../../audio/recording';
import { clamp } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import type { ProcessOperation } from '../../edit/operation';
import { regionBounds, type Region } from '../../edit/region';
import { chooseResolution } from '../../edit/resolution';
import type { Process } from '../../flow/process';

export type Target = Pick<ProcessOperation, 'span' | 'channels' | 'mask'>;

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

/** Undefined where the process needs a span and nothing is selected. */
export function targetOf(
  { scope }: Process,
  region: Region | undefined,
  channels: readonly number[],
  shape: RecordingShape,
): Target | undefined {
  const span = spanOfRegion(region, shape);
  if (scope !== 'sound') return scope === 'span' ? span && { span } : {};
  if (region && span && !isTimeRange(region, shape))
    return { mask: { region, ...chooseResolution(region, shape) } };
  return {
    ...(span && lengthOf(span) < shape.frameCount && { span }),
    ...(channels.length < shape.channelCount && { channels }),
  };
}
