// Excerpts from all over a selection, for findings that need not read the whole of it.
import type { Recording } from '../audio/recording';
import { range } from '../core/numbers';
import { lengthOf, widened, type Span } from '../core/span';
import type { Request } from './process';

export type Selection = Pick<Request, 'span' | 'channels'>;

export interface Sample {
  readonly channel: number;
  /** With the margins. */
  readonly samples: Float32Array;
}

/** Up to `count` disjoint spans of `length`, spread evenly over a span. A shorter one gives itself. */
export function spreadSpans(span: Span, count: number, length: number): Span[] {
  const fitting = Math.min(count, Math.floor(lengthOf(span) / length));
  if (fitting === 0) return [span];
  return range(fitting).map((index) => {
    const middle = span.startSample + ((index + 0.5) * lengthOf(span)) / fitting;
    const startSample = Math.floor(middle - length / 2);
    return { startSample, endSample: startSample + length };
  });
}

/** Each is of one channel, and the channels take turns. A short selection is read in several. */
export async function sampleSelection(
  input: Recording,
  { span, channels }: Selection,
  { count, seconds, margin = 0 }: { count: number; seconds: number; margin?: number },
): Promise<Sample[]> {
  const spans = spreadSpans(span, count, Math.ceil(seconds * input.sampleRate));
  const taken = [];
  const turns = Math.min(count, spans.length * channels.length);
  for (let turn = 0; turn < turns; turn++) {
    const around = widened(spans[Math.floor((turn * spans.length) / turns)], margin);
    const channel = channels[turn % channels.length];
    taken.push({
      channel,
      samples: await input.read(channel, around.startSample, lengthOf(around)),
    });
  }
  return taken;
}
