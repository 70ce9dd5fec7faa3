import binary from '../../../kernels/flac/decode.ts?wasm';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import type { ByteArray } from '../bytes';
import { damaged } from '../limits';
import { sizeOf } from '../pcm/formats';
import { channelCountOf, readFrameHeader, type FrameHeader } from './frame-header';
import type { StreamInfo } from './stream-info';

/** 65,536 samples of 8 channels. */
const MOST_SAMPLES = 1 << 19;
const GUARD_BYTES = 8;
/** A reader is full with this much sound. Silence is thousands of times its coded size. */
const MOST_OUTPUT_BYTES = 1 << 23;

export interface Frame extends FrameHeader {
  /** Where it lies among the coded bytes. */
  readonly start: number;
  readonly end: number;
}

const decoder = sharedKernel<Routines<'readFrame' | 'interleave'>>(binary);

/** Decodes frames that lie in some bytes, and collects their sound. It holds this thread's kernel. */
export class FrameReader {
  private readonly kernel = decoder();
  private readonly samples = this.kernel.reserve(8 * MOST_SAMPLES);
  private readonly output = this.kernel.reserve(MOST_OUTPUT_BYTES + 4 * MOST_SAMPLES + GUARD_BYTES);
  private readonly input: number;
  private outputSize = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly info: StreamInfo,
  ) {
    this.input = this.kernel.reserve(bytes.length + GUARD_BYTES);
    this.kernel
      .bytes(this.input, bytes.length + GUARD_BYTES)
      .fill(0xff, bytes.length)
      .set(bytes);
  }

  get isFull(): boolean {
    return this.outputSize >= MOST_OUTPUT_BYTES;
  }

  /** The frame at `start`, if one is there with both checksums right. */
  read(start: number): Frame | 'cut short' | undefined {
    const { info, input, samples } = this;
    const { readFrame, interleave } = this.kernel.exports;
    const header = readFrameHeader(this.bytes.subarray(start));
    if (!header) return undefined;
    const { length, channelCode } = header;
    const bits = header.bits || info.bits;
    const [frame, inputEnd] = [input + start, input + this.bytes.length];
    const size = readFrame(
      frame,
      frame + header.size,
      inputEnd,
      samples,
      length,
      channelCode,
      bits,
    );
    if (size <= 0) return size < 0 ? 'cut short' : undefined;
    const agrees =
      bits === info.bits &&
      (header.sampleRate || info.sampleRate) === info.sampleRate &&
      channelCountOf(channelCode) === info.channelCount;
    if (!agrees) throw damaged('its frames and its header disagree about the format');
    interleave(samples, length, info.channelCount, bits, this.output + this.outputSize);
    this.outputSize += length * info.channelCount * sizeOf(info.format);
    return { ...header, start, end: start + size };
  }

  /** The interleaved samples of all the frames that were read. */
  sound(): ByteArray {
    return this.kernel.bytes(this.output, this.outputSize).slice();
  }
}
