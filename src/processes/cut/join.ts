// Each side of a join is continued by prediction and crossfaded with the other. A plain crossfade
// would use the sound that was cut, and let the start of a cough or a click back in.
import type { Recording, RecordingShape } from '../../audio/recording';
import { range } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import { burg, extrapolate } from '../../dsp/autoregression';
import { fadeIn } from '../../dsp/fade';
import type { Rendering } from '../../flow/step';

/** On each side of the join. */
export const JOIN_SECONDS = 0.005;

/** Two periods of the lowest note that a join should carry across. */
const CONTEXT_SECONDS = 0.06;
const MODEL_ORDER = 128;

/** The part of a stretch that its continuation is predicted from. */
export function contextOf(stretch: Span, side: 'start' | 'end', sampleRate: number): Span {
  const length = Math.min(lengthOf(stretch), Math.round(CONTEXT_SECONDS * sampleRate));
  const startSample = side === 'start' ? stretch.startSample : stretch.endSample - length;
  return { startSample, endSample: startSample + length };
}

/** A channel's `context` and then `length` predicted samples. From a start, time runs backwards. */
export async function continued(
  input: Recording,
  channel: number,
  context: Span,
  side: 'start' | 'end',
  length: number,
): Promise<Float64Array> {
  const known = Float64Array.from(
    await input.read(channel, context.startSample, lengthOf(context)),
  );
  if (side === 'start') known.reverse();
  const model = burg([known], Math.min(MODEL_ORDER, Math.floor(known.length / 3)));
  return Float64Array.from([...known, ...extrapolate(known, model, length)]);
}

/** `before` starts the output, and `after` follows it. */
export function joining(before: Span, after: Span, shape: RecordingShape): Rendering | undefined {
  const { sampleRate, channelCount } = shape;
  const half = Math.min(Math.floor(JOIN_SECONDS * sampleRate), lengthOf(before), lengthOf(after));
  if (half === 0) return undefined;
  const [ending, opening] = [
    contextOf(before, 'end', sampleRate),
    contextOf(after, 'start', sampleRate),
  ];

  async function joined(input: Recording, channel: number): Promise<Float32Array> {
    const going = (await continued(input, channel, ending, 'end', half)).slice(-2 * half);
    const coming = (await continued(input, channel, opening, 'start', half))
      .slice(-2 * half)
      .reverse();
    return Float32Array.from(
      going,
      (value, n) => value + fadeIn((n + 0.5) / (2 * half)) * (coming[n] - value),
    );
  }

  return {
    channels: range(channelCount),
    blocks: [{ startSample: before.endSample - half, endSample: before.endSample + half }],
    needs: () => [ending, opening],
    render: (input) => Promise.all(range(channelCount).map((channel) => joined(input, channel))),
  };
}
