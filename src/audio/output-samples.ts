// The samples of an export: copied whole where no edit touched them, and rounded where one did.
import { checkpoint, type Job } from '../core/job';
import { release } from '../core/memory';
import { inOrder } from '../core/parallel';
import { blocksOf, firstEndingAfter, lengthOf, type Span } from '../core/span';
import { readBytes, type ByteArray } from './bytes';
import { FILE_TYPES } from './file-types';
import { outOfReach } from './limits';
import type { OutputPlan } from './output';
import { zeroNonFinite, type Samples } from './pcm/decode';
import { reverseEach } from './pcm/encode';
import { sizeOf, type SampleFormat } from './pcm/formats';
import { Quantizer } from './pcm/quantizer';
import { PcmReader, type Pcm } from './pcm/reader';
import { wholeSpan, type Recording } from './recording';

const BLOCK_LENGTH = 1 << 16;
/** Each read and write has a cost of its own, which vanishes at about this size. */
const COPY_BYTES = 1 << 21;
const COPIES_AT_ONCE = 3;
const FITS_FLOAT32: readonly SampleFormat[] = ['u8', 's8', 's16', 's24'];

interface Piece extends Span {
  readonly isCopied: boolean;
}

/** Replaces the values of `exact` that an edit changed. A recording knows only their float32. */
function takeChanges(exact: Float64Array, samples: Float32Array): void {
  for (let n = 0; n < exact.length; n++)
    if (Math.fround(exact[n]) !== samples[n]) exact[n] = samples[n];
}

export class OutputSamples {
  /** They became zero. */
  nonFiniteSamples = 0;
  private readonly quantizer: Quantizer;
  private readonly frameSize: number;
  /** For what the recording's float32 has lost of the source's samples. */
  private readonly original?: PcmReader;
  /** The source's samples, if they are stored as the output's will be. */
  private readonly copyable?: Pcm;

  /** `sourceStart` is where the recording starts in the plan's source. */
  constructor(
    private readonly recording: Recording,
    private readonly plan: OutputPlan,
    private readonly sourceStart: number,
  ) {
    const { source, format, channelCount } = plan;
    const { lossy } = FILE_TYPES[plan.container];
    this.quantizer = new Quantizer(format, lossy !== undefined);
    this.frameSize = channelCount * sizeOf(format);
    if (lossy || source?.channelCount !== channelCount) return;
    if (!FITS_FLOAT32.includes(source.pcm.format) && !this.leavesMuLaw)
      this.original = PcmReader.of(source);
    if (source.pcm.format === format && sourceStart === 0) this.copyable = source.pcm;
  }

  get clippedSamples(): number {
    return this.quantizer.clippedSamples;
  }

  private get leavesMuLaw(): boolean {
    return this.plan.source?.sampleFormat === 'ulaw' && this.plan.format !== 'ulaw';
  }

  /** Copies are read ahead. The recording is read a block at a time, in ascending order. */
  async *pcm(job: Job): AsyncGenerator<ByteArray> {
    const pieces = inOrder(this.pieces(), COPIES_AT_ONCE, async (piece) => ({
      piece,
      bytes: piece.isCopied && this.copyable ? await this.copied(this.copyable, piece) : undefined,
    }));
    for await (const { piece, bytes } of pieces) {
      checkpoint(job, piece.startSample / this.plan.frameCount);
      yield bytes ?? (await this.rendered(piece));
    }
  }

  private *pieces(): Generator<Piece> {
    const untouched = this.copyable ? this.plan.untouched : [];
    let held: Piece | undefined;
    for (const span of blocksOf(wholeSpan(this.plan), BLOCK_LENGTH)) {
      const around = untouched.at(firstEndingAfter(untouched, span.startSample));
      const isCopied =
        around !== undefined &&
        around.startSample <= span.startSample &&
        around.endSample >= span.endSample;
      if (held?.isCopied && isCopied && lengthOf(held) * this.frameSize < COPY_BYTES) {
        held = { ...held, endSample: span.endSample };
        continue;
      }
      if (held) yield held;
      held = { ...span, isCopied };
    }
    if (held) yield held;
  }

  private async copied({ bytes, format, bigEndian }: Pcm, span: Span): Promise<ByteArray> {
    const [start, size] = [span.startSample, lengthOf(span)].map((n) => n * this.frameSize);
    const copy = await readBytes(bytes, start, size).catch((cause: unknown) => {
      throw outOfReach(cause);
    });
    if (bigEndian) reverseEach(copy, sizeOf(format));
    if (format === 'f32') this.nonFiniteSamples += zeroNonFinite(new Float32Array(copy.buffer));
    if (format === 'f64') this.nonFiniteSamples += zeroNonFinite(new Float64Array(copy.buffer));
    return copy;
  }

  private async rendered(span: Span): Promise<ByteArray> {
    const channels = [];
    for (let channel = 0; channel < this.plan.channelCount; channel++)
      channels.push(await this.exactSamples(channel, span));
    const bytes = this.quantizer.bytesOf(channels);
    release(...channels);
    return bytes;
  }

  private async exactSamples(channel: number, span: Span): Promise<Samples> {
    const { original } = this;
    const samples = await this.recording.read(channel, span.startSample, lengthOf(span));
    this.nonFiniteSamples += zeroNonFinite(samples);
    // µ-law's second zero means nothing in another format.
    if (this.leavesMuLaw) return samples.map((sample) => sample + 0);
    if (!original) return samples;
    const exact = new Float64Array(samples.length);
    const zeroed = await original.readInto(exact, channel, this.sourceStart + span.startSample);
    this.nonFiniteSamples += zeroed;
    takeChanges(exact, samples);
    return exact;
  }
}
