import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { wholeSpan, type RecordingShape } from '../audio/recording';
import { mappedSample } from '../audio/time-map';
import type { FrequencyScale } from '../core/frequency-scale';
import { clamp, range } from '../core/numbers';
import { lengthOf, widened, type Span } from '../core/span';
import type { Bounds } from '../edit/region';
import type { Move } from '../flow/operation-kind';
import { hzToY, reframed, type FrequencyAxis } from '../view/frequency-axis';
import { axisShowing, visibleSpan, zoomedSpan, type TimeAxis } from '../view/time-axis';

export const MOST_STACKED_CHANNELS = 8;

/** On each side of what is zoomed to, as a share of its size. */
const ROOM = 0.1;
/** The least room above and below, as a share of the picture's height before the zoom. */
const LEAST_ROOM_SHARE = 0.002;
/** Above 0 dB, the waveform shows how far the overs go. */
const WAVEFORM_TOP_DB = { least: -72, most: 24 };

/** Which part of a recording is on screen. */
export class Viewport {
  readonly time: ReadonlySignal<TimeAxis>;
  readonly frequency: ReadonlySignal<FrequencyAxis>;
  /** The one channel on show, or undefined while they are stacked. */
  readonly soleChannel: Signal<number | undefined>;
  readonly channels: ReadonlySignal<readonly number[]>;
  /** Counts the calls of `showAll`, for a view that has an axis of its own. */
  readonly timesShownAll = signal(0);
  /** The level at the edge of the waveform's lanes. Only the person changes it, so that an edit's effect shows. */
  readonly waveformTopDb = signal(0);
  private readonly span: Signal<Span>;
  private readonly band: Signal<{ lowHz: number; highHz: number }>;

  constructor(
    private readonly shape: ReadonlySignal<RecordingShape>,
    width: ReadonlySignal<number>,
    scale: ReadonlySignal<FrequencyScale>,
  ) {
    const first = shape.peek();
    this.span = signal(wholeSpan(first));
    this.band = signal({ lowHz: 0, highHz: first.sampleRate / 2 });
    this.time = computed(() => axisShowing(this.span.value, width.value, shape.value.frameCount));
    this.frequency = computed(() => ({ ...this.band.value, scale: scale.value }));
    this.soleChannel = signal(first.channelCount > 4 ? 0 : undefined);
    this.channels = computed(() => {
      const [sole, { channelCount }] = [this.soleChannel.value, shape.value];
      if (sole === undefined && channelCount <= MOST_STACKED_CHANNELS) return range(channelCount);
      return [Math.min(sole ?? 0, channelCount - 1)];
    });
  }

  /** Keeps the same sound at the left edge, at the same zoom. A view of everything stays one. */
  follow({ map, from, to }: Move): void {
    const span = this.span.peek();
    const startSample = mappedSample(map, Math.max(0, span.startSample));
    const endSample = startSample + (lengthOf(span) * to.sampleRate) / from.sampleRate;
    this.show(lengthOf(span) >= from.frameCount ? wholeSpan(to) : { startSample, endSample });
    if (from.sampleRate !== to.sampleRate) this.showBand(0, to.sampleRate / 2);
  }

  show(span: Span): void {
    this.span.value = span;
  }

  /** Shows a span with a little room each side. */
  zoomTo(span: Span): void {
    this.show(widened(span, ROOM * lengthOf(span)));
  }

  /** Shows a box with a little room all round. */
  zoomToBox(box: Bounds): void {
    this.zoomTo(box);
    const [top, bottom] = [box.highHz, box.lowHz].map((hz) => hzToY(this.frequency.peek(), hz, 1));
    const room = Math.max(ROOM * (bottom - top), LEAST_ROOM_SHARE);
    this.reframe(top - room, bottom + room);
  }

  showBand(lowHz: number, highHz: number): void {
    this.band.value = { lowHz, highHz };
  }

  showAll(): void {
    this.show(wholeSpan(this.shape.peek()));
    this.showBand(0, this.shape.peek().sampleRate / 2);
    this.timesShownAll.value++;
  }

  /** Later sound comes into view for positive `pixels`. */
  pan(pixels: number): void {
    const time = this.time.peek();
    const startSample = time.startSample + pixels * time.samplesPerPixel;
    this.show(visibleSpan({ ...time, startSample }));
  }

  zoom(factor: number, x: number = this.time.peek().width / 2): void {
    this.show(zoomedSpan(this.time.peek(), factor, x));
  }

  /** Magnifies the waveform by so many steps of 6 dB. */
  zoomWaveform(steps: number): void {
    const { least, most } = WAVEFORM_TOP_DB;
    this.waveformTopDb.value = clamp(this.waveformTopDb.peek() - 6 * steps, least, most);
  }

  /** Lower frequencies come into view for a positive share of the height. */
  panFrequency(share: number): void {
    this.reframe(share, 1 + share);
  }

  /** `anchor`, a share of the height from the top, stays still. */
  zoomFrequency(factor: number, anchor: number = 0.5): void {
    this.reframe(anchor - anchor / factor, anchor + (1 - anchor) / factor);
  }

  private reframe(top: number, bottom: number): void {
    const { lowHz, highHz } = reframed(
      this.frequency.peek(),
      top,
      bottom,
      this.shape.peek().sampleRate,
    );
    this.showBand(lowHz, highHz);
  }
}
