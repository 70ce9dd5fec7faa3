// What lies in an inserted gap. No sample outside it changes.
import type { Recording, RecordingShape } from '../../audio/recording';
import { range } from '../../core/numbers';
import { gridBlocks, lengthOf, shifted, type Span } from '../../core/span';
import { fadeIn } from '../../dsp/fade';
import { USUAL_BLOCK_LENGTH } from '../../flow/effect';
import type { Rendering } from '../../flow/step';
import type { RoomTone } from '../../restore/room-tone/bands';
import { contextOf, continued, JOIN_SECONDS } from '../cut/join';

interface Gap {
  readonly before: Span;
  readonly added: number;
  readonly after: Span;
}

/** Room tone, into which the sound on each side rings out so that it does not tick. Silence is exact. */
export function filling(
  { before, added, after }: Gap,
  { sampleRate }: RecordingShape,
  tones: readonly RoomTone[],
): Rendering | undefined {
  if (tones.length === 0) return undefined;
  const gap = { startSample: before.endSample, endSample: before.endSample + added };
  const edge = Math.floor(Math.min(JOIN_SECONDS * sampleRate, added / 2));
  const sides = [
    { side: 'end', context: contextOf(before, 'end', sampleRate), first: gap.startSample, way: 1 },
    {
      side: 'start',
      context: contextOf(after, 'start', sampleRate),
      first: gap.endSample - 1,
      way: -1,
    },
  ] as const;

  async function filled(input: Recording, channel: number, block: Span): Promise<Float32Array> {
    const { roomToneNoise } = await import('../../restore/room-tone/noise');
    // Channels that have the same background, as in dual mono, get the same noise.
    const seed = tones.findIndex((tone) => tone.join() === tones[channel].join());
    const samples = roomToneNoise(
      tones[channel],
      sampleRate,
      shifted(block, -gap.startSample),
      seed + added,
    );
    for (const { side, context, first, way } of sides) {
      if (first < block.startSample - edge || first >= block.endSample + edge) continue;
      const ringing = (await continued(input, channel, context, side, edge)).subarray(
        lengthOf(context),
      );
      ringing.forEach((value, depth) => {
        const n = first + way * depth - block.startSample;
        if (n >= 0 && n < samples.length)
          samples[n] = value + fadeIn((depth + 0.5) / edge) * (samples[n] - value);
      });
    }
    return samples;
  }

  const channels = range(tones.length);
  return {
    channels,
    blocks: gridBlocks([gap], USUAL_BLOCK_LENGTH),
    needs: () => sides.map(({ context }) => context),
    render: (input, block) => Promise.all(channels.map((channel) => filled(input, channel, block))),
  };
}
