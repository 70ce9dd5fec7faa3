import type { Recording } from '../../audio/recording';
import { range } from '../../core/numbers';
import type { Span } from '../../core/span';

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

interface ScheduledSpan extends Span {
  /** When it starts, on the context's clock. */
  readonly time: number;
}

const BLOCK_SECONDS = 0.25;
const BLOCKS_AHEAD = 4;
const LEAD_SECONDS = 0.04;
const FADE_SECONDS = 0.003;

/** Plays a programme of any length, by reading and queueing a few short blocks ahead. */
export class Stream {
  private readonly gains: GainNode[];
  private readonly blocks: ScheduledSpan[] = [];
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
    const now = this.context.currentTime - this.context.outputLatency;
    const block = this.blocks.findLast(({ time }) => time <= now);
    if (!block) return this.programme.startSample;
    const played = Math.floor((now - block.time) * this.programme.voices[0].sampleRate);
    return Math.min(block.endSample, block.startSample + played);
  }

  mix(gains: readonly number[]): void {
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
      const buffers = await Promise.all(voices.map((voice) => this.stereoBlock(voice, block)));
      if (this.stopped) return;
      // Starting on a whole frame keeps the browser from interpolating, and the joins exact.
      const soonest = Math.ceil((context.currentTime + LEAD_SECONDS) * context.sampleRate);
      if (time < context.currentTime + LEAD_SECONDS / 4) time = soonest / context.sampleRate;
      endings.push(Promise.all(buffers.map((buffer, voice) => this.queue(buffer, voice, time))));
      this.blocks.push({ ...block, time });
      if (this.blocks.length > 4 * BLOCKS_AHEAD) this.blocks.shift();
      time += (endSample - startSample) / sampleRate;
      if (endings.length >= BLOCKS_AHEAD) await endings.shift();
      startSample =
        endSample === span.endSample && programme.loops() ? span.startSample : endSample;
    }
    await Promise.all(endings);
  }

  private queue(buffer: AudioBuffer, voice: number, time: number): Promise<unknown> {
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(this.gains[voice]);
    source.start(time);
    return new Promise((resolve) => source.addEventListener('ended', resolve));
  }

  private async stereoBlock(
    voice: Recording,
    { startSample, endSample }: Span,
  ): Promise<AudioBuffer> {
    const length = endSample - startSample;
    const buffer = new AudioBuffer({ numberOfChannels: 2, length, sampleRate: voice.sampleRate });
    const downmix = this.programme.downmix();
    const heard = range(voice.channelCount).filter((channel) =>
      downmix.some((side) => side[channel]),
    );
    const channels = await Promise.all(
      heard.map((channel) => voice.read(channel, startSample, length)),
    );
    downmix.forEach((gains, side) => {
      const output = buffer.getChannelData(side);
      channels.forEach((samples, index) => {
        const gain = gains[heard[index]];
        for (let n = 0; n < length; n++) output[n] += gain * samples[n];
      });
    });
    return buffer;
  }
}
