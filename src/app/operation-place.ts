import type { RecordingShape } from '../audio/recording';
import { formatFrequency, formatTime } from '../core/quantities';
import { hullOf } from '../core/span';
import type { Operation } from '../edit/operation';
import { regionBounds } from '../edit/region';
import { channelName } from '../view/lanes';

interface Place {
  readonly startSample?: number;
  /** The middle of a band that is not the whole spectrum. */
  readonly hz?: number;
  readonly channels?: readonly number[];
}

function placeOf(operation: Operation, shape: RecordingShape): Place {
  if (operation.kind === 'scene') return {};
  if (operation.kind === 'markers')
    return { startSample: (operation.added.at(0) ?? operation.removed.at(0))?.sample };
  if (operation.kind === 'repair') return hullOf(operation.events);
  if (operation.kind === 'notes')
    return { ...hullOf(operation.notes), channels: operation.channels };
  const region = operation.kind === 'process' ? operation.mask?.region : operation.region;
  if (!region)
    return operation.kind === 'process' ? { ...operation.span, channels: operation.channels } : {};
  const bounds = regionBounds(region, shape);
  if (!bounds) return {};
  const { startSample, lowHz, highHz } = bounds;
  return {
    startSample: Math.max(
      0,
      startSample + (operation.kind === 'paste' ? operation.offsetSamples : 0),
    ),
    hz: highHz - lowHz < shape.sampleRate / 2 ? (lowHz + highHz) / 2 : undefined,
    channels: region.channels,
  };
}

/** Where an operation changes the sound, such as "0:02.35 · 6.6 kHz · L". */
export function describePlace(operation: Operation, shape: RecordingShape): string {
  const { startSample, hz, channels = [] } = placeOf(operation, shape);
  const { sampleRate, channelCount } = shape;
  const parts = [
    startSample !== undefined && formatTime(startSample / sampleRate, 2),
    hz !== undefined && formatFrequency(Number(hz.toPrecision(2))),
    channels.length < channelCount &&
      channels.map((one) => channelName(one, channelCount)).join(' '),
  ];
  return parts.filter(Boolean).join(' · ');
}
