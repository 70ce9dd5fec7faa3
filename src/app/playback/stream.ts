import type { Recording } from '../../audio/recording';
import { resampled } from '../../audio/resampled';
import { range } from '../../core/numbers';
import type { Span } from '../../core/span';
import { mixedChannels } from '../../dsp/mix';
import { largestMagnitude } from '../../dsp/statistics';

/** Each channel's gain into the left and into the right loudspeaker. */
export type Downmix = readonly [left: readonly number[], right: readonly number[]];

export interface Programme {
  /** Recordings of one shape that play in step. `mix` sets how much of each is heard. */
  readonly voices: readonly Recording[];
  readonly span: Span;
  readonly startSample: number;
  downmix(): Downmix;
  loops(): boolean;
}

type Channels = readonly (Float32Array | undefined)[];

interface ScheduledSpan extends Span {
  /** When it starts, on the context's clock. */
  readonly time: number;
  /** By voice and then by channel, at the context's rate. A channel that is not heard is absent. */
  readonly samples: readonly Channels[];
}

const BLOCK_SECONDS = 0.25;
const BLOCKS_AHEAD = 4;
const LEAD_SECONDS = 0.04;
const FADE_SECONDS = 0.003;

/** The recording's own where every browser takes it, so that blocks join exactly and are resampled as one stream. */
export function playbackRate(sampleRate: number): number {
  return sampleRate >= 8000 && sampleRate <= 384_000 ? sampleRate : 48_000;
}

/** Plays a programme of any length, by reading and queueing a few short blocks ahead. */
export class Stream {
  private readonly gains: GainNode[];
  private readonly blocks: ScheduledSpan[] = [];
  private mixing: readonly number[] = [];
  private meteredUntil = 0;
  private stopped = false;

  constructor(
    private readonly context: AudioContext,
    private readonly programme: Programme,
  ) {
    this.gains = programme.voices.map(() => new GainNode(context, { gain: 0 }));
    for (const gain of this.gains) gain.connect(context.destination);
  }

  /** The sample that is being heard. */
  get position(): number {
    const { now } = this;
    const block = this.blocks.findLast(({ time }) => time <= now);
    if (!block) return this.programme.startSample;
    const played = Math.floor((now - block.time) * this.programme.voices[0].sampleRate);
    return Math.min(block.endSample, block.startSample + played);
  }

  /** Each channel's largest sample in what was heard since the last call. */
  takePeaks(): number[] {
    const [from, to] = [this.meteredUntil, (this.meteredUntil = this.now)];
    const peakIn = ({ time, samples }: ScheduledSpan, channel: number): number => {
      const [start, end] = [from, to].map((at) =>
        Math.max(0, Math.round((at - time) * this.context.sampleRate)),
      );
      const voices = samples.flatMap((voice) => voice[channel]?.subarray(start, end) ?? []);
      return voices[0]?.length ? largestMagnitude(mixedChannels(voices, [this.mixing])[0]) : 0;
    };
    return range(this.programme.voices[0].channelCount).map((channel) =>
      Math.max(0, ...this.blocks.map((block) => peakIn(block, channel))),
    );
  }

  mix(gains: readonly number[]): void {
    this.mixing = gains;
    const { currentTime } = this.context;
    this.gains.forEach(({ gain }, voice) =>
      gain.setTargetAtTime(gains[voice], currentTime, FADE_SECONDS),
    );
  }

  stop(): void {
    this.stopped = true;
    this.mix(this.gains.map(() => 0));
    setTimeout(() => this.gains.forEach((gain) => gain.disconnect()), 50);
  }

  /** Resolves when the programme has ended or was stopped. */
  async play(): Promise<void> {
    const { context, programme } = this;
    const { span, voices } = programme;
    const { sampleRate } = voices[0];
    const endings: Promise<unknown>[] = [];
    let time = 0;
    let startSample = programme.startSample;
    while (startSample < span.endSample) {
      const endSample = Math.min(
        span.endSample,
        startSample + Math.ceil(BLOCK_SECONDS * sampleRate),
      );
      const block = { startSample, endSample };
      const downmix = programme.downmix();
      const samples = await Promise.all(voices.map((voice) => this.read(voice, block, downmix)));
      if (this.stopped) return;
      const buffers = samples.map((channels) => this.stereoOf(channels, downmix));
      // Starting on a whole frame keeps the browser from interpolating, and the joins exact.
      const soonest = Math.ceil((context.currentTime + LEAD_SECONDS) * context.sampleRate);
      if (time < context.currentTime + LEAD_SECONDS / 4) time = soonest / context.sampleRate;
      endings.push(Promise.all(buffers.map((buffer, voice) => this.queue(buffer, voice, time))));
      this.blocks.push({ ...block, time, samples });
      if (this.blocks.length > 3 * BLOCKS_AHEAD) this.blocks.shift();
      time += buffers[0].duration;
      if (endings.length >= BLOCKS_AHEAD) await endings.shift();
      startSample =
        endSample === span.endSample && programme.loops() ? span.startSample : endSample;
    }
    await Promise.all(endings);
  }

  /** The time on the context's clock that has reached the ear. */
  private get now(): number {
    return this.context.currentTime - this.context.outputLatency;
  }

  private queue(buffer: AudioBuffer, voice: number, time: number): Promise<unknown> {
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(this.gains[voice]);
    source.start(time);
    return new Promise((resolve) => source.addEventListener('ended', resolve));
  }

  private read(voice: Recording, block: Span, downmix: Downmix): Promise<Channels> {
    const ratio = playbackRate(voice.sampleRate) / voice.sampleRate;
    const playable = resampled(voice, playbackRate(voice.sampleRate));
    const [start, end] = [block.startSample, block.endSample].map((at) => Math.round(at * ratio));
    return Promise.all(
      range(voice.channelCount).map((channel) =>
        downmix.some((side) => side[channel])
          ? playable.read(channel, start, Math.max(1, end - start))
          : undefined,
      ),
    );
  }

  private stereoOf(channels: Channels, downmix: Downmix): AudioBuffer {
    const heard = channels.filter((samples) => samples !== undefined);
    const sampleRate = playbackRate(this.programme.voices[0].sampleRate);
    const buffer = new AudioBuffer({ numberOfChannels: 2, length: heard[0].length, sampleRate });
    const matrix = downmix.map((gains) => gains.filter((_, channel) => channels[channel]));
    mixedChannels(heard, matrix).forEach((samples, side) =>
      buffer.getChannelData(side).set(samples),
    );
    return buffer;
  }
}
