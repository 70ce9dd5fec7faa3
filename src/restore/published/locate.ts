// The published methods point at a stretch of sound. Repair needs a first and a last sample.
import type { Recording } from '../../audio/recording';
import { shifted, widened, type Span } from '../../core/span';
import { continueBeyond, readExcerpt, recordedSpan, type Excerpt } from '../excerpt';
import { measureBurst, type Burst } from '../burst';
import { cellLength, FRAME_CELLS, loudestCandidate } from '../scan';

/** A burst, and the excerpt that it is measured in. */
export interface Located {
  readonly excerpt: Excerpt;
  readonly burst: Burst;
}

/** The likeliest burst in a span. `margin` is `locatingMargin` or more. */
export async function burstWithin(
  recording: Recording,
  channel: number,
  span: Span,
  margin: number,
): Promise<Located> {
  const { sampleRate, frameCount } = recording;
  const inside = {
    startSample: Math.max(0, span.startSample),
    endSample: Math.min(frameCount, span.endSample),
  };
  const excerpt = await readExcerpt(recording, channel, widened(inside, margin));
  continueBeyond(excerpt.samples, sampleRate, recordedSpan(excerpt));
  const skipped = margin - locatingMargin(sampleRate);
  const near = excerpt.samples.subarray(skipped, excerpt.samples.length - skipped);
  const { onset, peak } = loudestCandidate(
    near,
    sampleRate,
    shifted(inside, -excerpt.startSample - skipped),
  );
  return {
    excerpt,
    burst: measureBurst(excerpt.samples, sampleRate, {
      onset: onset + skipped,
      peak: peak + skipped,
    }),
  };
}

export function locatingMargin(sampleRate: number): number {
  return 3 * FRAME_CELLS * cellLength(sampleRate);
}

/** The points of a curve that reach `least`, and that no point within `radius` outdoes. */
export function peaksOf(curve: Float32Array, least: number, radius: number): number[] {
  const peaks: number[] = [];
  curve.forEach((value, point) => {
    if (value < least || point - (peaks.at(-1) ?? -Infinity) <= radius) return;
    const around = curve.subarray(Math.max(0, point - radius), point + radius + 1);
    if (around.every((other) => other <= value)) peaks.push(point);
  });
  return peaks;
}

/** A curve's value as an event's strength, rounded down so that it passes no threshold that the curve does not. */
export function strengthOf(value: number): number {
  return Math.floor(1000 * value) / 1000;
}
