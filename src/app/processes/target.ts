// What of the selection a process acts on.
import type { RecordingShape } from '../../audio/recording';
import { lengthOf } from '../../core/span';
import type { ProcessOperation } from '../../edit/operation';
import type { Region } from '../../edit/region';
import { isTimeRange, spanOfRegion } from '../../edit/region-span';
import { chooseResolution } from '../../edit/resolution';
import type { Process } from '../../flow/process';

export type Target = Pick<ProcessOperation, 'span' | 'channels' | 'mask'>;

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
