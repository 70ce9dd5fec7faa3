import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { shapeOf, type Recording } from '../../audio/recording';
import { dbToGain, range } from '../../core/numbers';
import { unitVector, type Direction } from '../../spatial/harmonics';
import type { Source } from '../../spatial/separation/separate';

export interface Strip {
  readonly gainDb: Signal<number>;
  readonly isMuted: Signal<boolean>;
  readonly isSolo: Signal<boolean>;
}

/** A source's gain into the left and the right loudspeaker, as the scene's own decode has it. */
function panOf(direction?: Direction): [left: number, right: number] {
  const leftward = direction ? unitVector(direction)[1] : 0;
  return [(1 + leftward) / 2, (1 - leftward) / 2];
}

/** Solo, mute and gain for each separated source. */
export class Mixer {
  readonly strips: readonly Strip[];
  /** A factor for each source. */
  readonly gains: ReadonlySignal<number[]>;

  constructor(private readonly sources: readonly Source[]) {
    this.strips = sources.map(() => ({
      gainDb: signal(0),
      isMuted: signal(false),
      isSolo: signal(false),
    }));
    this.gains = computed(() => {
      const hasSolo = this.strips.some(({ isSolo }) => isSolo.value);
      return this.strips.map(({ gainDb, isMuted, isSolo }) =>
        (hasSolo ? isSolo.value : !isMuted.value) ? dbToGain(gainDb.value) : 0,
      );
    });
  }

  get isFlat(): boolean {
    return this.gains.value.every((gain) => gain === 1);
  }

  /** The stems in stereo, with the gains as they are at each read. */
  mixOf(stems: Recording): Recording {
    const pans = this.sources.map(({ direction }) => panOf(direction));
    return {
      ...shapeOf(stems),
      channelCount: 2,
      read: async (side, startSample, length) => {
        const gains = this.gains.peek().map((gain, source) => gain * pans[source][side]);
        const heard = range(gains.length).filter((source) => gains[source] > 0);
        const signals = await Promise.all(
          heard.map((source) => stems.read(source, startSample, length)),
        );
        const mix = new Float32Array(length);
        signals.forEach((samples, index) => {
          for (let n = 0; n < length; n++) mix[n] += gains[heard[index]] * samples[n];
        });
        return mix;
      },
    };
  }
}
