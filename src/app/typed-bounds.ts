import { InputError } from '../core/errors';
import { formatFrequency, formatTime, parseFrequency, parseTime } from '../core/quantities';
import { lengthOf } from '../core/span';
import { counted } from '../core/words';
import type { Bounds } from '../edit/region';
import type { Editor } from './editor';

const MOST_COUNTED_SAMPLES = 1000;

export type BoundName = keyof Bounds;

/**
 * Selects the box round the selection, or round everything, with one side moved to a typed value.
 * A start past the end, or a low above the high, opens the other side, so sides can be typed in order.
 */
export function typeBound({ selecting, document }: Editor, name: BoundName, text: string): void {
  const { sampleRate, frameCount } = document.shape;
  const all = { startSample: 0, endSample: frameCount, lowHz: 0, highHz: sampleRate / 2 };
  const isTime = name === 'startSample' || name === 'endSample';
  const parse = (): number => (isTime ? parseTime(text, sampleRate) : parseFrequency(text));
  const value = text.trim() === '' ? all[name] : parse();
  if (isTime && value > frameCount) {
    throw new InputError(`The recording ends at ${formatTime(frameCount / sampleRate)}.`);
  }
  if (!isTime && value > all.highHz) {
    throw new InputError(`The recording reaches only ${formatFrequency(all.highHz)}.`);
  }
  const box = { ...(selecting.bounds.value ?? all), [name]: value };
  if (name === 'startSample' && value >= box.endSample) box.endSample = all.endSample;
  if (name === 'lowHz' && value >= box.highHz) box.highHz = all.highHz;
  if (box.endSample <= box.startSample) throw new InputError('To must be after From.');
  if (box.highHz <= box.lowHz) throw new InputError('High must be above Low.');
  const { featherSamples, featherHz } = selecting.region.value ?? {};
  selecting.select({ kind: 'box', ...box });
  selecting.feather({ featherSamples, featherHz });
}

/** Such as "1.250 s × 2.4 kHz". */
export function describeSize(bounds: Bounds, sampleRate: number): string {
  const samples = Math.round(lengthOf(bounds));
  const seconds = samples / sampleRate;
  const length =
    seconds >= 60
      ? formatTime(seconds)
      : seconds >= 1
        ? `${seconds.toFixed(3)} s`
        : `${Number((1000 * seconds).toPrecision(3))} ms`;
  const band = formatFrequency(Number((bounds.highHz - bounds.lowHz).toPrecision(4)));
  return `${length}${samples < MOST_COUNTED_SAMPLES ? ` (${counted(samples, 'sample')})` : ''} × ${band}`;
}
