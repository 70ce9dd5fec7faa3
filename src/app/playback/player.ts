import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { wholeSpan, type Recording } from '../../audio/recording';
import { mappedSample } from '../../audio/time-map';
import { clamp, range } from '../../core/numbers';
import type { Span } from '../../core/span';
import { URGENCY } from '../../flow/shared-work';
import type { Convention } from '../../spatial/conventions';
import { stereoDecodeMatrix } from '../../spatial/stereo-decode';
import type { Activity } from '../activity';
import type { EditorDocument } from '../document';
import type { Monitor } from '../sound/comparison';
import { playbackRate, Stream, type Downmix, type Programme } from './stream';

/** The gains of the edited and the original sound. Both always play, so a switch is instant. */
const MONITOR_GAINS: Record<Monitor, number[]> = {
  edited: [1, 0],
  original: [0, 1],
  removed: [-1, 1],
};

const SHORTEST_SECONDS = 0.1;

export class Player {
  /** The playhead's sample. */
  readonly position = signal(0);
  readonly isPlaying = signal(false);
  /** Each channel's largest sample since the last frame. It is empty while nothing plays. */
  readonly peaks = signal<readonly number[]>([]);
  readonly loops = signal(false);
  /** While it is set, it takes the place of playing the document, as for a soloed note. */
  playInstead?: (fromSample: number) => void;
  private context?: AudioContext;
  private now?: { stream: Stream; restart(sample: number): void; release(): void };

  constructor(
    private readonly document: ReadonlySignal<EditorDocument>,
    private readonly activity: Activity,
  ) {
    effect(() =>
      document.value.onMove(
        ({ map }) => (this.position.value = mappedSample(map, this.position.peek())),
      ),
    );
    // What is queued was read from a sound of another length or with other channels.
    effect(() => {
      void document.value.shape;
      untracked(() => this.stop());
    });
  }

  /** Plays the document from the playhead: to the end of `span` if it lies in there, else to the end. */
  play(span?: Span): void {
    if (this.playInstead) return this.playInstead(this.position.peek());
    const { shown, sounds, shape } = this.document.peek();
    const from = this.position.peek() < shape.frameCount - 1 ? this.position.peek() : 0;
    const isInside = span && from >= span.startSample && from < span.endSample;
    const voices = [shown.edited, shown.original].map((stage): Recording => ({
      ...shape,
      read: (channel, startSample, length) =>
        sounds.flow.read(
          stage.peek(),
          channel,
          { startSample, endSample: startSample + length },
          { urgency: URGENCY.playing },
        ),
    }));
    this.start(voices, isInside ? span : wholeSpan(shape), from, {
      gains: () => MONITOR_GAINS[shown.monitor.value],
      restart: () => this.play(span),
    });
  }

  /** Plays some other sound that lies on the document's time axis, such as a preview or a stem. */
  audition(recording: Recording, span: Span = wholeSpan(recording), from?: number): void {
    const isInside = from !== undefined && from >= span.startSample && from < span.endSample;
    this.start([recording], span, isInside ? from : span.startSample, {
      gains: () => [1],
      restart: (sample) => this.audition(recording, span, sample),
    });
  }

  /** Leaves the playhead where it is. */
  stop(): void {
    this.now?.release();
    this.now?.stream.stop();
    this.now = undefined;
    this.isPlaying.value = false;
    this.peaks.value = [];
  }

  seek(sample: number): void {
    this.position.value = clamp(Math.floor(sample), 0, this.document.peek().shape.frameCount);
    this.now?.restart(this.position.peek());
  }

  private start(
    voices: readonly Recording[],
    wanted: Span,
    startSample: number,
    { gains, restart }: { gains(): number[]; restart(sample: number): void },
  ): void {
    this.stop();
    const { sampleRate, channelCount, frameCount } = voices[0];
    const { convention, shape } = this.document.peek();
    const audibleEnd = wanted.startSample + Math.ceil(SHORTEST_SECONDS * sampleRate);
    const endSample = Math.min(frameCount, Math.max(wanted.endSample, audibleEnd));
    const programme: Programme = {
      voices,
      startSample,
      span: { startSample: wanted.startSample, endSample },
      loops: () => this.loops.peek(),
      downmix: () =>
        downmixOf(
          channelCount,
          channelCount === shape.channelCount ? convention.peek() : undefined,
        ),
    };
    const stream = new Stream(this.contextFor(playbackRate(sampleRate)), programme);
    const stopMixing = effect(() => stream.mix(gains()));
    let frame = 0;
    const follow = (): void => {
      this.position.value = stream.position;
      this.peaks.value = stream.takePeaks();
      frame = requestAnimationFrame(follow);
    };
    const release = (): void => {
      stopMixing();
      cancelAnimationFrame(frame);
    };
    this.now = { stream, restart, release };
    this.isPlaying.value = true;
    follow();
    void stream
      .play()
      .catch((error: unknown) => this.activity.report('Play', error))
      .then(() => {
        if (this.now?.stream !== stream) return;
        this.stop();
        this.position.value = startSample;
      });
  }

  private contextFor(sampleRate: number): AudioContext {
    if (this.context?.sampleRate !== sampleRate) {
      void this.context?.close();
      this.context = new AudioContext({ sampleRate });
    }
    void this.context.resume();
    return this.context;
  }
}

/** Past stereo, the first two channels keep their sides and the rest go to the middle. */
function downmixOf(channelCount: number, convention: Convention | undefined): Downmix {
  if (convention) return stereoDecodeMatrix(channelCount, convention);
  if (channelCount === 1) return [[1], [1]];
  const level = Math.sqrt(2 / channelCount);
  const side = (own: number): number[] =>
    range(channelCount).map((channel) => level * (channel > 1 ? Math.SQRT1_2 : +(channel === own)));
  return [side(0), side(1)];
}
